<?php
/**
 * The site's menus.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use WP_Post;
use WP_Term;

/**
 * In order: classic menus that have a location, the block theme's navigation, the other classic
 * menus. With none of those, the list of pages.
 *
 * @phpstan-import-type Entries from MenuLinks
 */
final class Menus {

	private MenuLinks $links;

	public function __construct( Visibility $visibility, private Trace $trace ) {
		$this->links = new MenuLinks( $visibility, $trace );
	}

	/**
	 * @return list<array{name: string, locations: list<string>, items: Entries}>
	 */
	public function all(): array {
		$menus = array_filter( array_map( $this->classic( ... ), wp_get_nav_menus() ), static fn ( array $menu ): bool => (bool) $menu['items'] );
		usort( $menus, static fn ( array $a, array $b ): int => self::rank( $a['locations'] ) <=> self::rank( $b['locations'] ) );

		if ( ! empty( $menus[0]['locations'] ) ) {
			return $menus;
		}

		$navigation = wp_is_block_theme() ? ( new BlockNavigation( $this->links, $this->trace ) )->entries() : array();
		$items      = $navigation ?: ( $menus ? array() : $this->links->to_pages() );

		return $items ? array( self::menu( $navigation ? 'Navigation' : 'Pages', array(), $items ), ...$menus ) : $menus;
	}

	/**
	 * @param list<string> $locations Where the theme shows it.
	 * @param Entries      $items     Its entries.
	 * @return array{name: string, locations: list<string>, items: Entries}
	 */
	private static function menu( string $name, array $locations, array $items ): array {
		return compact( 'name', 'locations', 'items' );
	}

	/**
	 * @param list<string> $locations Themes name them freely, but mostly alike.
	 */
	private static function rank( array $locations ): int {
		return match ( true ) {
			(bool) preg_grep( '/primary|main|menu-1/i', $locations ) => 0,
			(bool) preg_grep( '/header|top/i', $locations ) => 1,
			(bool) preg_grep( '/footer|social/i', $locations, PREG_GREP_INVERT ) => 2,
			default => $locations ? 3 : 4,
		};
	}

	/**
	 * @return array{name: string, locations: list<string>, items: Entries}
	 */
	private function classic( WP_Term $menu ): array {
		$entries   = wp_get_nav_menu_items( $menu ) ?: array();
		$ids       = array_column( $entries, 'ID', 'ID' );
		$by_parent = array();

		foreach ( $entries as $entry ) {
			$by_parent[ $ids[ (int) $entry->menu_item_parent ] ?? 0 ][] = $entry;
		}

		// WordPress drops entries for trashed posts before they can be traced.
		$this->trace_posts( $menu );

		$locations = array_keys( array_map( 'intval', get_nav_menu_locations() ), $menu->term_id, true );

		return self::menu( Text::decode( $menu->name ), array_map( 'strval', $locations ), $this->entries( $by_parent, 0 ) );
	}

	private function trace_posts( WP_Term $menu ): void {
		foreach ( (array) get_objects_in_term( $menu->term_id, 'nav_menu' ) as $id ) {
			if ( 'post_type' === get_post_meta( (int) $id, '_menu_item_type', true ) ) {
				$this->trace->add( Source::link( (int) get_post_meta( (int) $id, '_menu_item_object_id', true ) ) );
			}
		}
	}

	/**
	 * @param array<int, list<WP_Post>> $by_parent A menu's entries.
	 * @return Entries
	 */
	private function entries( array $by_parent, int $parent ): array {
		$entries = array();

		foreach ( $by_parent[ $parent ] ?? array() as $post ) {
			$entry = get_object_vars( $post );
			$rest  = array( '_blank' === $entry['target'], $this->entries( $by_parent, $post->ID ) );

			$entries[] = match ( $entry['type'] ) {
				'post_type' => $this->links->to_post( (int) $entry['object_id'], $post->post_title, ...$rest ),
				'taxonomy' => $this->links->to_term( (int) $entry['object_id'], $post->post_title, ...$rest ),
				default => $this->links->to_url( (string) $entry['url'], (string) $entry['title'], ...$rest ),
			};
		}

		return array_merge( ...$entries );
	}
}

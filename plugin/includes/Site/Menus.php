<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Settings\Visibility;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Language;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Lists the site's menus, the main one first.
 *
 * The order is: classic menus that have a location, the block theme's navigation, then the other
 * classic menus. A site with none of those gets the list of its pages.
 *
 * @phpstan-import-type Entries from MenuLinks
 */
final class Menus {

	/** Makes links as an editor has chosen them. */
	private readonly MenuLinks $links;

	/** Makes the links of a menu that no editor has made for this language. */
	private readonly MenuLinks $translated;

	/** @var array<string, int> The ID of the menu in each location. */
	private readonly array $locations;

	public function __construct(
		Visibility $visibility,
		private readonly Trace $trace,
		private readonly ?Language $language = null,
	) {
		$this->links      = new MenuLinks( $visibility, $trace );
		$this->translated = new MenuLinks( $visibility, $trace, $language?->slug );
		$this->locations  = array_map( 'intval', $language->own['menus'] ?? get_nav_menu_locations() );
	}

	/**
	 * @return list<array{name: string, locations: list<string>, items: Entries}>
	 */
	public function all(): array {
		$menus = array_map( $this->classic( ... ), wp_get_nav_menus() );
		$menus = array_filter( $menus, static fn ( array $menu ): bool => (bool) $menu['items'] );

		usort(
			$menus,
			static fn ( array $a, array $b ): int => self::rank( $a['locations'] ) <=> self::rank( $b['locations'] )
		);

		if ( ! empty( $menus[0]['locations'] ) ) {
			return $menus;
		}

		$blocks     = new BlockNavigation( $this->translated, $this->trace );
		$navigation = wp_is_block_theme() ? $blocks->entries() : array();

		if ( $navigation ) {
			return array( self::menu( 'Navigation', array(), $navigation ), ...$menus );
		}

		$pages = $menus ? array() : $this->translated->to_pages();

		return $pages ? array( self::menu( 'Pages', array(), $pages ) ) : $menus;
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
	 * Ranks a menu by the names of its locations, which themes choose freely but mostly alike. Lower comes first.
	 *
	 * @param list<string> $locations Where the theme shows the menu.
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
		// Plugins add entries of their own making, with any ID or none, and without some fields.
		$objects   = array_filter( wp_get_nav_menu_items( $menu ) ?: array(), 'is_object' );
		$entries   = array_map( 'get_object_vars', $objects );
		$ids       = array_column( $entries, 'ID', 'ID' );
		$by_parent = array();

		foreach ( $entries as $entry ) {
			$by_parent[ $ids[ $entry['menu_item_parent'] ?? 0 ] ?? 0 ][] = $entry;
		}

		// WordPress drops entries for trashed posts before they can be traced.
		$this->trace_posts( $menu );

		$locations = array_keys( $this->locations, $menu->term_id, true );
		$links     = $locations && isset( $this->language->own['menus'] ) ? $this->links : $this->translated;

		return self::menu(
			Text::decode( $menu->name ),
			array_map( 'strval', $locations ),
			$this->entries( $links, $by_parent, 0 )
		);
	}

	private function trace_posts( WP_Term $menu ): void {
		foreach ( (array) get_objects_in_term( $menu->term_id, 'nav_menu' ) as $id ) {
			if ( 'post_type' === get_post_meta( (int) $id, '_menu_item_type', true ) ) {
				$this->trace->add( Dependency::link( (int) get_post_meta( (int) $id, '_menu_item_object_id', true ) ) );
			}
		}
	}

	/**
	 * @param array<list<array<string, mixed>>> $by_parent A menu's entries.
	 * @return Entries
	 */
	private function entries( MenuLinks $links, array $by_parent, int|string $parent ): array {
		$level   = $by_parent[ $parent ] ?? array();
		$entries = array();

		// Taking the level out keeps a loop of parents from recursing for ever.
		unset( $by_parent[ $parent ] );

		foreach ( $level as $entry ) {
			$id       = (int) ( $entry['object_id'] ?? 0 );
			$url      = (string) ( $entry['url'] ?? '' );
			$label    = (string) ( $entry['post_title'] ?? '' );
			$new_tab  = '_blank' === ( $entry['target'] ?? '' );
			$children = $this->entries( $links, $by_parent, (string) ( $entry['ID'] ?? 0 ) );

			$link = match ( $entry['type'] ?? '' ) {
				'post_type' => $links->to_post( $id, $label, $new_tab, $children ),
				'taxonomy' => $links->to_term( $id, $label, $new_tab, $children ),
				default => $links->to_url( $url, (string) ( $entry['title'] ?? '' ), $new_tab, $children ),
			};

			$entries[] = MenuLinks::with_classes( $link, $children, $entry['classes'] ?? '' );
		}

		return array_merge( ...$entries );
	}
}

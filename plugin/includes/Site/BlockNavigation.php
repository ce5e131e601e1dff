<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the entries that the Navigation block in a block theme's header would show.
 *
 * Core's fallback is not used, because it creates a menu when there is none.
 *
 * @phpstan-import-type Entries from MenuLinks
 */
final class BlockNavigation {

	public function __construct( private readonly MenuLinks $links, private readonly Trace $trace ) {}

	/**
	 * Empty when there is no navigation, or it only lists the pages.
	 *
	 * @return Entries
	 */
	public function entries(): array {
		$this->trace->add( Dependency::type( 'wp_navigation' ), Dependency::type( 'wp_template_part' ) );

		$header = get_block_template( get_stylesheet() . '//header', 'wp_template_part' );
		$block  = $this->find( parse_blocks( $header->content ?? '' ) );
		$blocks = $this->saved( (int) ( $block['attrs']['ref'] ?? 0 ) ) ?: $block['innerBlocks'] ?? array();

		// Themes ship placeholder links that lead nowhere.
		return $this->from_blocks( $blocks ) ?: $this->from_blocks( $this->newest() );
	}

	/**
	 * The first Navigation block.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed.
	 * @return array<string, mixed>|null
	 */
	private function find( array $blocks ): ?array {
		foreach ( resolve_pattern_blocks( $blocks ) as $block ) {
			$found = 'core/navigation' === $block['blockName'] ? $block : $this->find( $block['innerBlocks'] );

			if ( $found ) {
				return $found;
			}
		}

		return null;
	}

	/**
	 * @return array<array<string, mixed>>
	 */
	private function saved( int $id ): array {
		$menu         = $id ? get_post( $id ) : null;
		$is_published = 'wp_navigation' === $menu?->post_type && 'publish' === $menu->post_status;

		return $is_published ? parse_blocks( $menu->post_content ) : array();
	}

	/**
	 * @return array<array<string, mixed>>
	 */
	private function newest(): array {
		$menus = get_posts(
			array(
				'post_type'   => 'wp_navigation',
				'numberposts' => 1,
				'orderby'     => array(
					'date' => 'DESC',
					'ID'   => 'DESC',
				),
			)
		);

		$menu = reset( $menus );

		return $menu instanceof WP_Post && ! self::is_default( $menu ) ? parse_blocks( $menu->post_content ) : array();
	}

	/**
	 * Whether this is the menu that WordPress makes by itself when the editor first opens.
	 */
	public static function is_default( WP_Post $menu ): bool {
		return 'wp_navigation' === $menu->post_type && '<!-- wp:page-list /-->' === trim( $menu->post_content );
	}

	/**
	 * @param array<array<string, mixed>> $blocks Parsed.
	 * @return Entries
	 */
	private function from_blocks( array $blocks ): array {
		return array_merge( ...array_map( $this->from_block( ... ), array_values( $blocks ) ) );
	}

	/**
	 * @param array<string, mixed> $block Parsed.
	 * @return Entries
	 */
	private function from_block( array $block ): array {
		$attributes = $block['attrs'] ?? array();
		$label      = (string) ( $attributes['label'] ?? '' );
		$children   = $this->from_blocks( $block['innerBlocks'] );

		return match ( $block['blockName'] ) {
			'core/page-list' => $this->links->to_pages( (int) ( $attributes['parentPageID'] ?? 0 ) ),
			'core/home-link' => $this->links->to_url( home_url( '/' ), $label ?: __( 'Home', 'chisel' ) ),
			'core/navigation-link', 'core/navigation-submenu' => MenuLinks::with_classes(
				$this->from_link( $attributes, $label, $children ),
				$children,
				$attributes['className'] ?? ''
			),
			default => $children,
		};
	}

	/**
	 * @param array<string, mixed> $attributes Of a link or a submenu.
	 * @param Entries              $children   Its submenu.
	 * @return Entries
	 */
	private function from_link( array $attributes, string $label, array $children ): array {
		$id      = (int) ( $attributes['id'] ?? 0 );
		$new_tab = ! empty( $attributes['opensInNewTab'] );

		// Links from older editors have a type, but no kind.
		$kind = $attributes['kind'] ?? ( post_type_exists( $attributes['type'] ?? '' ) ? 'post-type' : '' );

		return match ( $id ? $kind : '' ) {
			'post-type' => $this->links->to_post( $id, $label, $new_tab, $children ),
			'taxonomy' => $this->links->to_term( $id, $label, $new_tab, $children ),
			default => $this->links->to_url( (string) ( $attributes['url'] ?? '' ), $label, $new_tab, $children ),
		};
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use WP_Block_Patterns_Registry;

defined( 'ABSPATH' ) || exit;

/**
 * Tells whether the block template of a visited page has a place for the item's content.
 *
 * It reads the template as it is saved, because a filter may have kept that block, or one around it, from rendering.
 */
final class ContentBlock {

	/** How deep patterns and template parts may hold each other. */
	private const MAX_DEPTH = 10;

	/**
	 * @param string $file The template that WordPress has loaded.
	 */
	public static function is_in_template( string $file ): bool {
		return 'template-canvas.php' === basename( $file )
			&& self::is_among( parse_blocks( (string) ( $GLOBALS['_wp_current_template_content'] ?? '' ) ), 0 );
	}

	/**
	 * @param array<array<string, mixed>> $blocks Parsed.
	 */
	private static function is_among( array $blocks, int $depth ): bool {
		foreach ( $depth < self::MAX_DEPTH ? $blocks : array() as $block ) {
			// A Query Loop with a query of its own shows the content of other posts.
			if ( 'core/query' === $block['blockName'] && empty( $block['attrs']['query']['inherit'] ) ) {
				continue;
			}

			if (
				'core/post-content' === $block['blockName']
				|| self::is_among( $block['innerBlocks'], $depth )
				|| self::is_among( parse_blocks( self::markup_behind( $block ) ), $depth + 1 )
			) {
				return true;
			}
		}

		return false;
	}

	/**
	 * Gives the markup that a pattern or a template part stands for; '' for any other block.
	 *
	 * @param array<string, mixed> $block Parsed.
	 */
	private static function markup_behind( array $block ): string {
		$slug  = (string) ( $block['attrs']['slug'] ?? '' );
		$theme = (string) ( $block['attrs']['theme'] ?? get_stylesheet() );

		return (string) match ( $block['blockName'] ) {
			'core/pattern' => WP_Block_Patterns_Registry::get_instance()->get_registered( $slug )['content'] ?? '',
			'core/template-part' => get_block_template( "$theme//$slug", 'wp_template_part' )->content ?? '',
			'core/block' => get_post( (int) ( $block['attrs']['ref'] ?? -1 ) )->post_content ?? '',
			default => '',
		};
	}
}

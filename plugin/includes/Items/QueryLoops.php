<?php

declare(strict_types=1);

namespace Chisel\Items;

use WP_Block;
use WP_Tax_Query;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps every post of a paginated Query Loop in reach, on a page that has only the loop's first page.
 *
 * The pagination becomes a link to the archive that lists those posts. A loop of a type that has no
 * archive lists them all itself.
 */
final class QueryLoops {

	/** The most posts that such a loop lists. */
	private const MAX_POSTS = 100;

	private bool $is_paginated = false;

	/**
	 * @return array<string, callable> By hook.
	 */
	public function filters(): array {
		return array(
			'query_loop_block_query_vars'        => $this->lengthen( ... ),
			'render_block_core/query-pagination' => self::link_to_archive( ... ),
		);
	}

	/**
	 * @param array<string, mixed> $block Parsed, and about to render.
	 */
	public function note( array $block ): void {
		if ( 'core/query' === ( $block['blockName'] ?? '' ) ) {
			$this->is_paginated = str_contains( serialize_block( $block ), '<!-- wp:query-pagination ' );
		}
	}

	/**
	 * @param array<string, mixed> $query The arguments of `WP_Query`.
	 * @return array<string, mixed>
	 */
	private function lengthen( array $query, WP_Block $block ): array {
		if ( $this->is_paginated && ! self::archive( $query ) ) {
			$pages = (int) ( $block->context['query']['pages'] ?? 0 ) ?: self::MAX_POSTS;

			// phpcs:ignore WordPress.WP.PostsPerPage -- The limit is the one that this sniff asks for.
			$query['posts_per_page'] = min(
				self::MAX_POSTS,
				$pages * max( 1, (int) ( $query['posts_per_page'] ?? 10 ) )
			);
		}

		return $query;
	}

	/**
	 * @param mixed $html  The pagination, which is empty when there is one page.
	 * @param mixed $block The same block, parsed.
	 */
	private static function link_to_archive( mixed $html, mixed $block, WP_Block $instance ): mixed {
		$archive = $html ? self::archive( build_query_vars_from_query_block( $instance, 1 ) ) : null;
		$link    = '<p class="wp-block-query-archive"><a href="%s">%s</a></p>';

		return $archive ? sprintf( $link, esc_url( $archive[0] ), esc_html( $archive[1] ) ) : $html;
	}

	/**
	 * Finds the narrowest archive that lists all of a query's posts.
	 *
	 * @param array<string, mixed> $query The arguments of `WP_Query`.
	 * @return array{string, string}|null Its URL and its name.
	 */
	private static function archive( array $query ): ?array {
		foreach ( ( new WP_Tax_Query( $query['tax_query'] ?? array() ) )->queried_terms as $taxonomy => $clause ) {
			$ids  = (array) ( $clause['terms'] ?? array() );
			$term = 1 === count( $ids ) ? get_term( (int) reset( $ids ), $taxonomy ) : null;
			$url  = $term instanceof WP_Term && is_term_publicly_viewable( $term ) ? get_term_link( $term ) : null;

			if ( is_string( $url ) ) {
				return array( $url, $term->name );
			}
		}

		$type = is_string( $query['post_type'] ?? null ) ? get_post_type_object( $query['post_type'] ) : null;

		// The public site has an index of posts even where WordPress has none.
		if ( ! $type || ! ( $type->has_archive || 'post' === $type->name ) ) {
			return null;
		}

		return array( home_url( "/?post_type=$type->name" ), (string) $type->labels->all_items );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Memory;

defined( 'ABSPATH' ) || exit;

/**
 * Loads what a batch of items will need into the object cache, in a few queries.
 */
final class ItemCaches {

	/**
	 * Loads posts, and the authors, images and links that they show.
	 *
	 * @param array<int> $ids Posts.
	 */
	public static function prime( array $ids ): void {
		_prime_post_caches( $ids );

		$posts    = array_filter( array_map( 'get_post', $ids ) );
		$content  = implode( ' ', array_column( $posts, 'post_content' ) );
		$featured = array_map( 'get_post_thumbnail_id', $posts );

		preg_match_all( '/wp-image-(\d+)/', $content, $inserted );

		_prime_post_caches( array_filter( wp_parse_id_list( array_merge( $inserted[1], $featured ) ) ), false );
		update_post_author_caches( $posts );
		AttachmentLinks::prime( $content );
	}

	/**
	 * Drops what the object cache may have learnt from a failed query: that a post, or an option, has nothing.
	 *
	 * @param list<int> $ids The posts that were being loaded.
	 */
	public static function forget( array $ids ): void {
		wp_cache_delete( 'notoptions', 'options' );
		wp_cache_set_posts_last_changed();
		wp_cache_set_terms_last_changed();
		wp_cache_delete_multiple( $ids, 'post_meta' );

		foreach ( get_taxonomies() as $taxonomy ) {
			wp_cache_delete_multiple( $ids, "{$taxonomy}_relationships" );
		}

		Memory::release();
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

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
}

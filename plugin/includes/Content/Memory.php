<?php
/**
 * What a long request holds in memory.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

/**
 * WordPress keeps every post that it has loaded until the request ends. So posts are loaded, and
 * released, a batch at a time.
 */
final class Memory {

	/**
	 * Loads posts, and the authors, images and links that they show, in a few queries.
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
	 * Empties the request's own cache. A persistent cache keeps what it holds.
	 */
	public static function release(): void {
		if ( wp_cache_supports( 'flush_runtime' ) ) {
			wp_cache_flush_runtime();
		}
	}

	/**
	 * Whether so much is in use that no more work should be taken on.
	 */
	public static function is_low(): bool {
		$limit = self::limit();

		return $limit > 0 && memory_get_usage() > 0.7 * $limit;
	}

	/**
	 * Makes room to finish a request that has run out.
	 */
	public static function extend(): void {
		if ( self::limit() > 0 && function_exists( 'ini_set' ) ) {
			ini_set( 'memory_limit', (string) ( self::limit() + 48 * MB_IN_BYTES ) ); // phpcs:ignore WordPress.PHP.IniSet
		}
	}

	private static function limit(): int {
		return wp_convert_hr_to_bytes( (string) ini_get( 'memory_limit' ) );
	}
}

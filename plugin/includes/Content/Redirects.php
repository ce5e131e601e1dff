<?php
/**
 * The former paths of items.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use Chisel\Changes\Database;
use WP_Post;

/**
 * WordPress remembers a post's old slugs and dates, which covers the years before Chisel. Chisel
 * remembers whole paths, which also covers pages, and posts that changed category.
 */
final class Redirects {

	public const FORMER_PATH = '_chisel_former_path';

	public const META = array( self::FORMER_PATH, '_wp_old_slug', '_wp_old_date' );

	public function __construct( private Visibility $visibility, private Paths $paths ) {}

	/**
	 * Notes that an item has left a path. Of several that did, the last one keeps it.
	 */
	public static function remember( int $id, string $path ): void {
		delete_post_meta( $id, self::FORMER_PATH, wp_slash( $path ) );
		add_post_meta( $id, self::FORMER_PATH, wp_slash( $path ) );
	}

	/**
	 * @return list<array{from: string, to: string}>
	 */
	public function all( Trace $trace ): array {
		global $wpdb;

		$history = array();
		$targets = array();

		foreach ( Database::rows( "SELECT post_id, meta_key, meta_value, meta_id FROM $wpdb->postmeta WHERE meta_key IN (%l)", self::META ) as $row ) {
			$history[ (int) $row[0] ][ (string) $row[1] ][ (int) $row[3] ] = (string) $row[2];
		}

		foreach ( array_chunk( $history, 200, true ) as $batch ) {
			_prime_post_caches( array_keys( $batch ), false, false );

			foreach ( $batch as $id => $former ) {
				$post = $this->visibility->item( $id );
				$path = $post ? $this->paths->of( $post ) : null;

				// Also for a post that is not public: it may be again.
				$trace->add( Source::link( $id ) );

				foreach ( $post ? $this->former_paths( $post, $former ) : array() as $from => $age ) {
					if ( $from !== $path && '/' !== $from && $age >= ( $targets[ $from ][0] ?? 0 ) ) {
						$targets[ $from ] = array( $age, (string) $path );
					}
				}
			}

			Memory::release();
		}

		ksort( $targets, SORT_STRING );

		return array_map(
			static fn ( string $from, array $target ): array => array(
				'from' => $from,
				'to'   => $target[1],
			),
			array_keys( $targets ),
			$targets
		);
	}

	/**
	 * @param WP_Post                           $post   An item.
	 * @param array<string, array<int, string>> $former Its values of each of META, by meta ID.
	 * @return array<string, int> Each path, and the meta ID that tells how recent it is.
	 */
	private function former_paths( WP_Post $post, array $former ): array {
		$paths = array();
		$copy  = clone $post;

		foreach ( array( $post->post_name ) + array_filter( $former['_wp_old_slug'] ?? array() ) as $slug_age => $slug ) {
			foreach ( array( $post->post_date ) + ( $former['_wp_old_date'] ?? array() ) as $date_age => $date ) {
				$copy->post_name = $slug;
				$copy->post_date = substr( $date, 0, 10 ) . substr( $post->post_date, 10 );

				$paths[ $this->paths->of( $copy ) ] = max( $slug_age, $date_age );
			}
		}

		foreach ( $former[ self::FORMER_PATH ] ?? array() as $age => $path ) {
			$paths[ Paths::clean( $path ) ] = $age;
		}

		return $paths;
	}
}

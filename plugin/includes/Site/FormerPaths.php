<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\Memory;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Remembers the paths that items and terms have left, and makes redirects of them.
 *
 * WordPress remembers a post's old slugs and dates, which covers the years before Chisel. Chisel
 * remembers whole paths, which also covers pages, terms, and posts that changed category.
 */
final class FormerPaths {

	public const META = array( self::FORMER_PATH, self::DRAFT_SLUG, '_wp_old_slug', '_wp_old_date' );

	private const FORMER_PATH = Paths::FORMER_META;

	private const DRAFT_SLUG = '_chisel_draft_slug';

	public function __construct( private readonly Visibility $visibility, private readonly Paths $paths ) {}

	/**
	 * Notes that an item or a term has left a path. Of several that did, the last one keeps it.
	 *
	 * @param 'post'|'term' $kind Which of the two.
	 */
	public static function remember( string $kind, int $id, string $path ): void {
		delete_metadata( $kind, $id, self::FORMER_PATH, wp_slash( $path ) );
		add_metadata( $kind, $id, self::FORMER_PATH, wp_slash( $path ) );
	}

	/**
	 * Notes a slug that WordPress keeps as an old one, though no visitor saw it.
	 */
	public static function hide_slug( int $id, string $slug ): void {
		add_post_meta( $id, self::DRAFT_SLUG, wp_slash( $slug ) );
	}

	/**
	 * @param array<int, string> $term_paths Of the terms that the site shows, by ID.
	 * @param Trace              $trace      Told of the items that have moved.
	 * @return list<array{from: string, to: string}>
	 */
	public function all( array $term_paths, Trace $trace ): array {
		$targets   = $this->of_items( $trace ) + $this->of_terms( $term_paths );
		$redirects = array();

		unset( $targets['/'] );
		ksort( $targets, SORT_STRING );

		foreach ( $targets as $from => $to ) {
			$redirects[] = compact( 'from', 'to' );
		}

		return $redirects;
	}

	/**
	 * @param array<int, string> $paths Of the terms that the site shows, by ID.
	 * @return array<string, string> Where each former path leads.
	 */
	private function of_terms( array $paths ): array {
		global $wpdb;

		$sql     = "SELECT term_id, meta_value FROM $wpdb->termmeta WHERE meta_key = %s ORDER BY meta_id";
		$targets = array();

		foreach ( Database::rows( $sql, self::FORMER_PATH ) as list( $id, $from ) ) {
			if ( isset( $paths[ (int) $id ] ) ) {
				$targets[ Paths::clean( (string) $from ) ] = $paths[ (int) $id ];
			}
		}

		return array_diff_key( $targets, array_flip( $paths ) );
	}

	/**
	 * @return array<string, string> Where each former path leads.
	 */
	private function of_items( Trace $trace ): array {
		$targets = array();
		$ages    = array();

		foreach ( array_chunk( self::history(), 200, true ) as $batch ) {
			_prime_post_caches( array_keys( $batch ), false, false );

			foreach ( $batch as $id => $former ) {
				// A post that is not public is recorded too, because it may be published again.
				$trace->add( Dependency::link( $id ) );

				$post = $this->visibility->item( $id );

				if ( ! $post ) {
					continue;
				}

				$path = $this->paths->of( $post );

				foreach ( $this->former_paths( $post, $former ) as $from => $age ) {
					if ( $from !== $path && $age >= ( $ages[ $from ] ?? 0 ) ) {
						$targets[ $from ] = $path;
						$ages[ $from ]    = $age;
					}
				}
			}

			Memory::release();
		}

		return $targets;
	}

	/**
	 * @return array<int, array<string, array<int, string>>> The values of META: by post, key and meta ID.
	 */
	private static function history(): array {
		global $wpdb;

		$sql     = "SELECT post_id, meta_key, meta_id, meta_value FROM $wpdb->postmeta WHERE meta_key IN (%l)";
		$history = array();

		foreach ( Database::rows( $sql, self::META ) as list( $post, $key, $meta_id, $value ) ) {
			$history[ (int) $post ][ (string) $key ][ (int) $meta_id ] = (string) $value;
		}

		return $history;
	}

	/**
	 * @param WP_Post                           $post   An item.
	 * @param array<string, array<int, string>> $former Its values of each of META, by meta ID.
	 * @return array<string, int> Each path, and the meta ID that tells how recent it is.
	 */
	private function former_paths( WP_Post $post, array $former ): array {
		$paths = array();
		$copy  = clone $post;
		$slugs = array_filter( $former['_wp_old_slug'] ?? array() );
		$slugs = array_diff( $slugs, $former[ self::DRAFT_SLUG ] ?? array() );

		foreach ( array( $post->post_name ) + $slugs as $slug_age => $slug ) {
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

<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Results\ResultsTable;
use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Languages;
use Chisel\Urls\Paths;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the terms that the site shows: those that a public item has, and their ancestors.
 *
 * WordPress's count for a term is no help, because it includes post types that the site does not
 * show.
 */
final class Terms {

	public function __construct( private readonly Visibility $visibility, private readonly Paths $paths ) {}

	/**
	 * The terms that items have, and their ancestors.
	 *
	 * @return list<array<string, mixed>>
	 */
	public function of_taxonomy( string $taxonomy, Trace $trace ): array {
		$terms = array();

		foreach ( array_chunk( $this->in_use( 'tt.taxonomy = %s', $taxonomy ), Database::BATCH ) as $ids ) {
			_prime_term_caches( $ids, false );

			foreach ( $ids as $id ) {
				$term = get_term( $id, $taxonomy );

				while ( $term instanceof WP_Term && ! isset( $terms[ $term->term_id ] ) ) {
					$terms[ $term->term_id ] = $term;
					$trace->add( Dependency::term( $term->term_id ) );

					$term = get_term( $term->parent, $taxonomy );
				}
			}
		}

		return array_map(
			fn ( WP_Term $term ): array => self::reference( $term, $this->paths ) + array(
				'parent'      => isset( $terms[ $term->parent ] ) ? $term->parent : null,
				'description' => Text::plain( $term->description ),
			) + Languages::keys_of( $term, static fn ( int $id ): bool => isset( $terms[ $id ] ) ),
			self::sort( $terms )
		);
	}

	/**
	 * Those of these terms that an item has.
	 *
	 * @param list<int> $ids Terms.
	 * @return list<int>
	 */
	public function used( array $ids ): array {
		return $this->in_use( 'tt.term_id IN (%l)', $ids );
	}

	/**
	 * @return array{id: int, slug: string, name: string, path: string}
	 */
	public static function reference( WP_Term $term, Paths $paths ): array {
		return array(
			'id'   => $term->term_id,
			'slug' => Text::valid( rawurldecode( $term->slug ) ),
			'name' => Text::decode( $term->name ),
			'path' => $paths->of_term( $term ),
		);
	}

	/**
	 * The IDs of a term and of all below it, whose paths hold its slug.
	 *
	 * @return list<int>
	 */
	public static function with_descendants( WP_Term $term ): array {
		$below = get_term_children( $term->term_id, $term->taxonomy );

		return array( $term->term_id, ...array_map( 'intval', is_array( $below ) ? array_values( $below ) : array() ) );
	}

	/**
	 * By name, in an order that no cache or collation can alter.
	 *
	 * @param array<WP_Term> $terms In any order.
	 * @return list<WP_Term>
	 */
	public static function sort( array $terms ): array {
		usort(
			$terms,
			static fn ( WP_Term $a, WP_Term $b ): int => strnatcasecmp( $a->name, $b->name )
				?: $a->term_id <=> $b->term_id
		);

		return $terms;
	}

	/**
	 * @return list<int>
	 */
	private function in_use( string $condition, mixed $value ): array {
		global $wpdb;

		$has_page = ResultsTable::has_page( 'p.ID' );

		// A subquery with a limit stops at the first item, however many the term has.
		return Database::ids(
			"SELECT tt.term_id FROM $wpdb->term_taxonomy tt WHERE $condition AND (
				SELECT 1 FROM $wpdb->term_relationships tr JOIN $wpdb->posts p ON p.ID = tr.object_id
				WHERE tr.term_taxonomy_id = tt.term_taxonomy_id
				AND p.post_type IN (%l) AND p.post_status IN (%l) AND $has_page LIMIT 1
			) = 1",
			$value,
			$this->visibility->types(),
			Visibility::statuses()
		);
	}
}

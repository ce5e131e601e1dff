<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Settings\Visibility;
use Chisel\Site\FormerPaths;
use Chisel\Site\Terms;
use Chisel\Urls\Paths;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Remembers the path that a term leaves when it, or an ancestor, is renamed or deleted.
 *
 * WordPress keeps no old slugs of terms.
 */
final class TermPathWatcher {

	/** @var array<int, array<int, string>> By the term that is changing: its path, and those of its descendants. */
	private array $before = array();

	public function __construct( private readonly Visibility $visibility, private readonly Paths $paths ) {}

	public function register(): void {
		add_action( 'edit_terms', $this->changing( ... ) );
		add_action( 'pre_delete_term', $this->changing( ... ) );
		add_action( 'edited_term', $this->changed( ... ) );
		add_action( 'delete_term', $this->changed( ... ) );
	}

	private function changing( mixed $id ): void {
		$term = get_term( (int) $id );

		if ( ! $term instanceof WP_Term || ! isset( $this->visibility->taxonomies()[ $term->taxonomy ] ) ) {
			return;
		}

		$this->before[ $term->term_id ] = $this->paths_of( Terms::with_descendants( $term ) );
	}

	private function changed( mixed $id ): void {
		$before = $this->before[ (int) $id ] ?? array();
		unset( $this->before[ (int) $id ] );

		foreach ( $this->paths_of( array_keys( $before ) ) as $term => $path ) {
			if ( $path !== $before[ $term ] ) {
				FormerPaths::remember( 'term', $term, $before[ $term ] );
			}
		}
	}

	/**
	 * @param list<int> $ids Terms. Those that are gone are left out.
	 * @return array<int, string>
	 */
	private function paths_of( array $ids ): array {
		$paths = array();

		_prime_term_caches( $ids, false );

		foreach ( $ids as $id ) {
			$term = get_term( $id );

			if ( $term instanceof WP_Term ) {
				$paths[ $id ] = $this->paths->of_term( $term );
			}
		}

		return $paths;
	}
}

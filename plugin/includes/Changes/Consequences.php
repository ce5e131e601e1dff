<?php
/**
 * Turns a request's changes into revisions.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Content\Memory;
use Chisel\Content\Paths;
use Chisel\Content\Redirects;
use Chisel\Content\Source;
use WP_Post;

/**
 * The edit of one item costs five indexed queries, at any size of site.
 */
final class Consequences {

	public function __construct(
		private readonly Revisions $revisions,
		private readonly Dependents $dependents,
		private readonly Paths $paths
	) {}

	/**
	 * @return list<int>|null The items that were edited or removed. Null when no visitor could see a change.
	 */
	public function apply( Pending $pending ): ?array {
		list( $published, $removed, $relinked ) = $this->sort_posts( $pending );

		$own    = array_merge( $published, $removed );
		$edited = array_values( array_filter( $own, static fn ( int $id ): bool => $pending->posts[ $id ] ) );

		if ( $pending->everything ) {
			$this->revisions->touch_all();

			return $edited;
		}

		// Before the uses are looked up: an item that is being rendered passes from one to the other.
		$touched = $this->dependents->of( $pending, $own, $relinked );
		$sources = array_keys( $pending->sources );

		if ( ! $own && ! $touched ) {
			$touched = UsesTable::users( $sources );
		}

		if ( ! $own && ! $touched ) {
			return null;
		}

		$this->revisions->touch( $touched, $published, $removed );

		// After the clock has moved: a reader records its uses, and then looks at the clock.
		$users = array_diff( UsesTable::users( array( ...$sources, Source::LISTS ) ), $touched, $own );

		if ( $users ) {
			$this->revisions->touch( array_values( $users ) );
		}

		return $edited;
	}

	/**
	 * Drops the posts that neither are nor were public, and notes what the rest alter.
	 *
	 * @return array{list<int>, list<int>, list<int>} Those that are public, that no longer are, and whose link changed.
	 */
	private function sort_posts( Pending $pending ): array {
		$ids       = array_keys( $pending->posts + $pending->suspects );
		$types     = $ids ? $this->revisions->setup->types() : array();
		$published = array();
		$removed   = array();
		$relinked  = array();

		foreach ( array_chunk( $ids, 200 ) as $index => $batch ) {
			if ( $index ) {
				Memory::release();
			}

			_prime_post_caches( $batch, false, false );
			$rows = ItemTable::find( $batch );

			foreach ( $batch as $id ) {
				$post      = get_post( $id );
				$is_public = $post && in_array( $post->post_type, $types, true ) && is_post_status_viewable( $post->post_status );
				$was_live  = isset( $rows[ $id ] ) && ! $rows[ $id ]->removed;
				$by_sql    = $pending->is_changed_by_sql( $id, $post );

				if ( ! ( $is_public || $was_live ) || ! ( $by_sql || isset( $pending->posts[ $id ] ) ) ) {
					continue;
				}

				$pending->posts[ $id ] ??= true;
				$pending->alter( Source::post( $id ) );

				if ( $is_public ) {
					$published[] = $id;
				} else {
					$removed[] = $id;
				}

				$has_moved = $post && $was_live && $this->has_moved( $post, $is_public, $pending );

				if ( $has_moved || $is_public !== $was_live || $by_sql ) {
					$pending->alter( Source::link( $id ), Source::links( $post->post_type ?? 'page' ) );
					$relinked[] = $id;
				}
			}
		}

		return array( $published, $removed, $relinked );
	}

	/**
	 * Whether a link to a post that was live would differ now. Remembers a path that it has left.
	 */
	private function has_moved( WP_Post $post, bool $is_public, Pending $pending ): bool {
		$before = $pending->before[ $post->ID ] ?? null;

		if ( ! $before ) {
			return false;
		}

		$has_left = ! $is_public || $this->paths->of( $post ) !== $before['path'];

		// Also when it is withdrawn, since it may come back under another name.
		if ( $has_left ) {
			Redirects::remember( 'post', $post->ID, $before['path'] );
			$pending->site = true;
		}

		return $has_left || Pending::link( $post ) !== $before['link'];
	}
}

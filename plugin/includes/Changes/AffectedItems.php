<?php

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\UsesTable;
use Chisel\Site\FormerPaths;
use Chisel\Support\Memory;
use Chisel\Tracing\Dependency;
use Chisel\Urls\Paths;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the items that a request's changes affect, and gives them a new revision.
 *
 * The edit of one item costs five indexed queries, at any size of site.
 */
final class AffectedItems {

	public function __construct(
		private readonly Revisions $revisions,
		private readonly Dependents $dependents,
		private readonly Paths $paths
	) {}

	/**
	 * @return list<int>|null The items that were edited or removed. Null when no visitor could see a change.
	 */
	public function apply( PendingChanges $pending ): ?array {
		list( $published, $removed, $relinked ) = $this->sort_posts( $pending );

		$items  = array_merge( $published, $removed );
		$edited = array_values( array_filter( $items, static fn ( int $id ): bool => $pending->posts[ $id ] ) );

		if ( $pending->everything ) {
			// Posts that were deleted on purpose go first, so that `WipeGuard` does not count them.
			if ( $removed ) {
				$this->revisions->touch( array(), array(), $removed );
			}

			$this->revisions->touch_all();

			return $edited;
		}

		// Unrendered items are searched before the uses table is read. An item whose render ends between
		// the two steps is then found by one of them.
		$touched      = $this->dependents->of( $pending, $items, $relinked );
		$dependencies = array_keys( $pending->dependencies );

		if ( ! $items && ! $touched ) {
			$touched = UsesTable::users( $dependencies );
		}

		if ( ! $items && ! $touched ) {
			return null;
		}

		$this->revisions->touch( $touched, $published, $removed );

		// A comment changes no list of items.
		if ( $items || array( Dependency::COMMENTS ) !== $dependencies ) {
			$dependencies[] = Dependency::LISTS;
		}

		// The uses are read after the clock has moved. A render records its uses and then checks for newer
		// revisions, so either this query finds the render, or the render finds this change.
		$users = array_diff( UsesTable::users( $dependencies ), $touched, $items );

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
	private function sort_posts( PendingChanges $pending ): array {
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
				$is_shown  = $post && in_array( $post->post_type, $types, true );
				$is_public = $is_shown && is_post_status_viewable( $post->post_status );
				$was_live  = isset( $rows[ $id ] ) && ! $rows[ $id ]->removed;
				$by_sql    = $pending->is_changed_by_sql( $id, $post );

				if ( ! ( $is_public || $was_live ) || ! ( $by_sql || isset( $pending->posts[ $id ] ) ) ) {
					continue;
				}

				$pending->posts[ $id ] ??= true;
				$pending->alter( Dependency::post( $id ) );

				if ( $is_public ) {
					$published[] = $id;
				} else {
					$removed[] = $id;
				}

				$has_moved = $post && $was_live && $this->has_moved( $post, $is_public, $pending );

				if ( $has_moved || $is_public !== $was_live || $by_sql ) {
					$pending->alter( Dependency::link( $id ), Dependency::links( $post->post_type ?? 'page' ) );
					$relinked[] = $id;
				}
			}
		}

		return array( $published, $removed, $relinked );
	}

	/**
	 * Whether a link to a post that was live would differ now. Remembers a path that it has left.
	 */
	private function has_moved( WP_Post $post, bool $is_public, PendingChanges $pending ): bool {
		$before = $pending->before[ $post->ID ] ?? null;

		if ( ! $before ) {
			return false;
		}

		$has_left = ! $is_public || $this->paths->of( $post ) !== $before['path'];

		// A withdrawn post's path is remembered too, because the post may come back under another slug.
		if ( $has_left ) {
			FormerPaths::remember( 'post', $post->ID, $before['path'] );
			$pending->site = true;
		}

		return $has_left || PendingChanges::link( $post ) !== $before['link'];
	}
}

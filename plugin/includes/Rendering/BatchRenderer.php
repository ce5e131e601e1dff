<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\ItemCaches;
use Chisel\Results\Failure;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\RenderMarks;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Support\Memory;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\Trace;
use Chisel\Visits\VisitRequests;
use RuntimeException;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

/**
 * Renders or visits many rows as a logged-out visitor, a batch at a time, until the request has done its share.
 */
final class BatchRenderer {

	/** How many posts are loaded, and stored, together. */
	private const BATCH = 100;

	/** Up to this many rows are each marked and stored alone. That costs queries, and finds a hanging one at once. */
	private const FEW = 20;

	private int $wait = 0;

	public function __construct(
		private readonly AnonymousRequest $anonymous,
		private readonly RowRenderer $row,
		private readonly VisitedRows $visited
	) {}

	/**
	 * @param array<int, Row>  $rows    By ID, in the order in which to render them.
	 * @param callable(): bool $is_over Whether the request has done its share.
	 * @throws RuntimeException When the posts cannot be read.
	 */
	public function render( array $rows, RenderBuffer $buffer, callable $is_over ): void {
		$this->wait = 0;

		if ( $this->row->has_died() ) {
			return;
		}

		$render = function () use ( $rows, $buffer, $is_over ): void {
			foreach ( array_chunk( $rows, self::BATCH, true ) as $batch ) {
				$can_go_on = $this->render_batch( $batch, $buffer, $is_over, count( $rows ) <= self::FEW );

				$buffer->save();

				if ( ! $can_go_on ) {
					return;
				}
			}
		};

		$stop_watching = $this->row->queries->watch();

		try {
			$this->anonymous->run( $render );
		} finally {
			$stop_watching();
		}
	}

	/**
	 * Gives the seconds to wait if the last call stopped because no visit could be made for now; else 0.
	 */
	public function wait(): int {
		return $this->wait;
	}

	/**
	 * @param array<int, Row>  $batch   By ID.
	 * @param callable(): bool $is_over As for `render()`.
	 * @return bool Whether the request may render more.
	 */
	private function render_batch( array $batch, RenderBuffer $buffer, callable $is_over, bool $are_few ): bool {
		$ids      = array_keys( $batch );
		$marks    = RenderMarks::read( $ids );
		$suspects = $marks->overdue();
		$pages    = array();

		if ( ! $are_few ) {
			RenderMarks::write( $ids, RenderMarks::IN_BATCH );
		}

		$this->load( array_values( array_diff( $ids, $suspects ) ) );
		$buffer->refresh( $ids );

		foreach ( $batch as $id => $row ) {
			$is_alone = $are_few || in_array( $id, $suspects, true );
			$trace    = new Trace( $id );
			$subject  = null;

			if ( $marks->has_stalled( $id ) ) {
				$this->row->fail(
					$row,
					new RenderFailed( Failure::STALLED ),
					$buffer,
					! $marks->has_stalled_twice( $id )
				);
			} else {
				$subject = $this->row->render( $row, $trace, $buffer, $is_alone );
			}

			if ( $subject ) {
				$pages[ $id ] = array( $row, $subject, $trace );
			} elseif ( $is_alone ) {
				$buffer->save();
			}

			$is_last = array_key_last( $batch ) === $id || ( ItemTable::SITE !== $id && $is_over() );

			if ( $pages && ( $is_last || count( $pages ) === VisitRequests::AT_ONCE ) ) {
				$this->visit( $pages, $buffer );

				$pages = array();
			}

			if ( $this->wait || ( ItemTable::SITE !== $id && ! $pages && $is_over() ) ) {
				return false;
			}
		}

		return true;
	}

	/**
	 * Loads posts into the object cache.
	 *
	 * @param list<int> $ids Rows.
	 * @throws RuntimeException When a query fails. If that lasts, the rows become suspects and are loaded one by one.
	 */
	private function load( array $ids ): void {
		$posts = array_values( array_filter( $ids, static fn ( int $id ): bool => $id > 0 ) );

		// Whatever was loaded before the rows were read may be older than their revisions.
		Memory::release();
		$this->row->begin_batch();

		try {
			ItemCaches::prime( $posts );

			$failed_query = $this->row->queries->take();
		} catch ( RuntimeException $error ) {
			$failed_query = $this->row->queries->take() ?? $error->getMessage();
		}

		if ( null !== $failed_query ) {
			ItemCaches::forget( $posts );
			RenderMarks::write( $ids, RenderMarks::IN_BATCH );

			throw new RuntimeException( "Chisel could not load posts: $failed_query" );
		}
	}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 */
	private function visit( array $pages, RenderBuffer $buffer ): void {
		foreach ( $this->visited->render( $pages, $buffer ) as $id => $error ) {
			list( $row, , $trace ) = $pages[ $id ];

			if ( $error ) {
				$this->row->fail( $row, $error, $buffer );
			} else {
				$this->row->render( $row, $trace, $buffer, is_alone: true, may_visit: false );
			}

			$buffer->save();
		}

		$this->wait = $this->visited->wait();
	}
}

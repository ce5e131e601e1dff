<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Changes\ChangeTracker;
use Chisel\Changes\UnseenChanges;
use Chisel\Rendering\BatchRenderer;
use Chisel\Rendering\RenderBuffer;
use Chisel\Rendering\RenderedRow;
use Chisel\Rendering\RowRenderer;
use Chisel\Results\Blocked;
use Chisel\Results\ResultsTable;
use Chisel\Results\RetrySchedule;
use Chisel\Revisions\Checks;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\RenderMarks;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Revisions\UsesTable;
use Chisel\Support\Memory;
use Chisel\Visits\Visits;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Renders stored rows again, and gives a new revision only to those that come out differently.
 *
 * It stores no JSON. The next read renders those rows as it would after an edit.
 */
final class Rechecker {

	/** How many renders must agree on a difference. Most that are not real show as such in the second. */
	private const RENDERS = 5;

	/** @var array<int, non-empty-list<string>> By ID: the new JSON of each row that seems to differ. */
	private array $suspects = array();

	private int $changed = 0;

	public function __construct(
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
		private readonly UnseenChanges $unseen,
		private readonly BatchRenderer $renderer,
		private readonly RowRenderer $row,
		private readonly Visits $visits
	) {}

	/**
	 * Checks as many of the rows as there is time for. Differences can make that take `RENDERS` times as long.
	 *
	 * @param array<int, Row> $rows    By ID. All are rendered already.
	 * @param float           $seconds After this time, no further row is begun.
	 * @return int How many rows got a new revision.
	 * @throws RuntimeException When nothing can be checked for now.
	 */
	public function run( array $rows, float $seconds ): int {
		$edited = $this->unseen->check_posts( $rows );

		$this->suspects = array();
		$this->changed  = count( $edited );

		if ( $this->revisions->setup->is_behind() ) {
			return $this->changed;
		}

		$deadline = microtime( true ) + $seconds;
		$recover  = $this->row->recover( ... );

		// The REST routes recover earlier, at priority 0, since they must answer too.
		add_action( 'shutdown', $recover, 1 );

		try {
			$this->render( array_diff_key( $rows, array_flip( $edited ) ), $deadline );

			// A clock in the content shows itself only once a second has passed.
			usleep( $this->suspects ? 1000000 : 0 );

			for ( $round = 1; $round < self::RENDERS && $this->suspects; $round++ ) {
				$this->render( array_intersect_key( $rows, $this->suspects ), INF );
			}
		} finally {
			remove_action( 'shutdown', $recover, 1 );
		}

		return $this->changed;
	}

	/**
	 * @param array<int, Row> $rows By ID.
	 */
	private function render( array $rows, float $deadline ): void {
		$is_over = static fn (): bool => microtime( true ) > $deadline || Memory::is_low();

		$this->renderer->render( $rows, new RenderBuffer( $this->compare( ... ), is_check: true ), $is_over );
	}

	/**
	 * @param array<int, RenderedRow> $renders By ID.
	 */
	private function compare( array $renders ): void {
		$ids    = array_keys( $renders );
		$rows   = ItemTable::find( $ids );
		$stored = ItemTable::json( $ids );

		RenderMarks::clear( $ids );

		foreach ( $renders as $id => $render ) {
			// A row that has been saved meanwhile is rendered by the next read anyway.
			if ( isset( $stored[ $id ] ) && $rows[ $id ]->revision === $render->row->revision ) {
				$this->compare_one( $render, $stored[ $id ] );
			} else {
				unset( $this->suspects[ $id ] );
			}
		}
	}

	/**
	 * @throws Blocked When the row has failed for a reason that would fail every other.
	 */
	private function compare_one( RenderedRow $render, string $stored ): void {
		$id         = $render->row->id;
		$fresh      = array( ...$this->suspects[ $id ] ?? array(), $render->json );
		$has_failed = '' !== $render->result->failure;
		$had_failed = '' !== $render->last_result->failure;

		unset( $this->suspects[ $id ] );

		if ( $has_failed && ! $had_failed && $render->result->failure === $this->visits->obstacle() ) {
			throw new Blocked( $render->result->failure ); // phpcs:ignore WordPress.Security.EscapeOutput -- A code.
		}

		$differs = Difference::is_real( $stored, $fresh );

		if ( ! $render->result->leads_like( $render->last_result ) || ( $differs && ( $has_failed || $had_failed ) ) ) {
			$this->touch( $id );
		} elseif ( ! $differs ) {
			$this->keep( $render );
		} elseif (
			1 === count( $fresh )
			&& Checks::last_difference( $id ) === Difference::digest( $stored, $fresh[0] )
		) {
			// The last new revision changed nothing: the row only renders differently in this kind of request.
			Checks::record( array( $id ), Difference::digest( $stored, $fresh[0] ) );
		} elseif ( count( $fresh ) < self::RENDERS ) {
			$this->suspects[ $id ] = $fresh;
		} else {
			$this->touch( $id, Difference::digest( $stored, $fresh[0] ) );
		}
	}

	/**
	 * Notes that a row's JSON stands. It may have begun or ceased to fail, or to read something.
	 */
	private function keep( RenderedRow $render ): void {
		$id = $render->row->id;

		if ( $render->has_new_result() ) {
			ResultsTable::save( $id, $render->result );
			RetrySchedule::run_by( $render->result->retry_at );
		}

		if ( $render->dependencies ) {
			UsesTable::record( array( $id => $render->dependencies ) );
		}

		Checks::record( array( $id ) );
	}

	private function touch( int $id, string $difference = '' ): void {
		++$this->changed;

		$this->revisions->touch( array( $id ) );
		$this->tracker->announce( array() );

		Checks::record( array( $id ), $difference );
	}
}

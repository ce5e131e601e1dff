<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Changes\ChangeTracker;
use Chisel\Results\Failure;
use Chisel\Results\ResultsTable;
use Chisel\Results\RetrySchedule;
use Chisel\Revisions\Clock;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\RowsByResult;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use Chisel\Support\Text;
use Chisel\Visits\VisitLock;
use Chisel\Visits\Visits;
use Chisel\Visits\VisitState;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Renders a row again after it failed or lost its page, on WP-Cron or when a client has nothing else to read.
 *
 * The row gets a new revision only once it comes out differently, so a row that stays broken starts no builds.
 * Of the rows that share a failure, such as a firewall's, one is tried for all.
 */
final class Retries {

	/** Seconds after which one run begins no further render. */
	private const MAX_SECONDS = 5;

	/** The most seconds between two looks at what keeps the whole site from being updated. */
	private const LONGEST_GAP = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Rechecker $rechecker,
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
		private readonly Visits $visits,
		private readonly VisitLock $lock
	) {}

	public function register(): void {
		add_action( RetrySchedule::HOOK, fn () => $this->run( true ) );
		add_action( 'add_option_rewrite_rules', $this->note_rules( ... ), 10, 2 );
		add_action( 'update_option_rewrite_rules', $this->note_rules( ... ), 10, 2 );
	}

	/**
	 * Runs if WP-Cron has not done so in time.
	 *
	 * @return bool Whether a row got a new revision.
	 */
	public function run_if_due(): bool {
		$scheduled = RetrySchedule::next();

		return $scheduled && $scheduled <= time() && $this->run( false );
	}

	/**
	 * Gives every row that is to be tried again a new revision, because a person asked for that.
	 */
	public function retry_all(): void {
		$ids = RowsByResult::to_retry( PHP_INT_MAX );

		VisitState::set( array( 'rest_until' => 0 ) );

		if ( $ids ) {
			$this->revisions->touch( $ids );
		}
	}

	/**
	 * Voids what visits found of addresses under the old rewrite rules, once there are others.
	 *
	 * @param mixed $first The option's name, or its old value.
	 */
	private function note_rules( mixed $first, mixed $rules ): void {
		// A network's new site gets its rules before its tables.
		if ( ! $this->revisions->setup->is_installed() ) {
			return;
		}

		$digest = md5( Text::json( $rules ) );

		// Some plugins delete the rules and write the same ones again in every request.
		if ( ! $rules || VisitState::get( 'rewrite_rules' ) === $digest ) {
			return;
		}

		try {
			VisitState::set( array( 'rewrite_rules' => $digest ) );
			ResultsTable::retry_lost_addresses();
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );
		}
	}

	/**
	 * @param bool $may_stall Whether to try rows that hung. They would keep a client's read from other edits.
	 * @return bool Whether a row got a new revision.
	 */
	private function run( bool $may_stall ): bool {
		$deadline = time() + self::MAX_SECONDS;
		$head     = Clock::read()->head();
		$settled  = array();

		RetrySchedule::clear();

		// If visits work again, this gives a new revision to the rows that waited for them.
		if ( VisitState::is_down() ) {
			$this->lock->run( 0, $this->visits->check_if_down( ... ) );
		}

		$ids     = RowsByResult::to_retry( Database::BATCH );
		$results = ResultsTable::find( $ids );

		foreach ( array_intersect( $ids, array_keys( $results ) ) as $id ) {
			$result = $results[ $id ];

			if ( $result->retry_at > time() || time() > $deadline ) {
				RetrySchedule::run_by( max( $result->retry_at, time() + 1 ) );
				break;
			}

			if ( ! $may_stall && Failure::STALLED === $result->failure ) {
				RetrySchedule::run_by( $result->retry_at );
			} elseif ( ! in_array( $result->failure, $settled, true ) ) {
				// A run is due again in case this request dies, or another is making visits.
				RetrySchedule::run_by( time() + Failure::MAX_SECONDS + 1 );

				$has_changed = $this->retry( $id );

				if ( $this->settle_all( $id, $result->failure, $has_changed ) ) {
					$settled[] = $result->failure;
				}
			}
		}

		return Clock::read()->head() !== $head;
	}

	/**
	 * Renders one row alone, in case it timed out only for want of workers.
	 *
	 * @return bool Whether it got a new revision.
	 */
	private function retry( int $id ): bool {
		try {
			return $this->rechecker->run( ItemTable::find( array( $id ) ), 0 ) > 0;
		} catch ( RuntimeException $error ) {
			ErrorLog::write( "Chisel could not try item $id again. {$error->getMessage()}" );

			$result = ResultsTable::of( $id );

			ResultsTable::save( $id, $result->after_failure( $result->failure ) );

			return false;
		}
	}

	/**
	 * Lets the try of one row stand for all that share its failure, if it has shown that the cause is gone or stays.
	 *
	 * @return bool False when each of them needs a try of its own.
	 */
	private function settle_all( int $tried, string $failure, bool $has_changed ): bool {
		if ( ! Failure::is_shared( $failure ) ) {
			return false;
		}

		$result = ResultsTable::of( $tried );

		if ( ! $has_changed && $this->visits->obstacle() === $failure ) {
			ResultsTable::retry_at( min( max( $result->retry_at, time() + 1 ), time() + self::LONGEST_GAP ), $failure );

			return true;
		}

		if ( ! $has_changed && '' !== $result->failure ) {
			return false;
		}

		// The new revision also takes the failure off the public site's list.
		$this->revisions->touch( array( $tried, ...RowsByResult::failed_with( array( $failure ) ) ) );
		$this->tracker->announce( array() );

		return true;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Results\Failure;
use Chisel\Results\ResultsTable;
use Chisel\Results\RetrySchedule;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use Chisel\Visits\SiteClosed;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Renders a row again after it failed, on WP-Cron or when a client has nothing else to read.
 *
 * The row gets a new revision only once it comes out differently, so a row that stays broken starts no builds.
 */
final class Retries {

	/** Seconds after which one run begins no further render. */
	private const MAX_SECONDS = 5;

	public function __construct(
		private readonly Rechecker $rechecker,
		private readonly Revisions $revisions
	) {}

	public function register(): void {
		add_action( RetrySchedule::HOOK, fn () => $this->run( true ) );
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
	 * Gives every failed row a new revision, because a person asked for that.
	 */
	public function retry_all(): void {
		$ids = ItemTable::failed( Database::BATCH );

		if ( $ids ) {
			$this->revisions->touch( $ids );
		}
	}

	/**
	 * @param bool $may_stall Whether to try rows that hung. They would keep a client's read from other edits.
	 * @return bool Whether a row got a new revision.
	 */
	private function run( bool $may_stall ): bool {
		$deadline = time() + self::MAX_SECONDS;
		$changed  = 0;
		$ids      = ItemTable::failed( Database::BATCH );
		$results  = ResultsTable::find( $ids );

		RetrySchedule::clear();

		foreach ( array_intersect( $ids, array_keys( $results ) ) as $id ) {
			$result = $results[ $id ];

			if ( $result->retry_at > time() || time() > $deadline ) {
				RetrySchedule::run_by( max( $result->retry_at, time() + 1 ) );
				break;
			}

			if ( ! $may_stall && Failure::STALLED === $result->failure ) {
				RetrySchedule::run_by( $result->retry_at );
				continue;
			}

			// A run is due again in case this request dies, or another is making visits.
			RetrySchedule::run_by( time() + Failure::MAX_SECONDS + 1 );

			$changed += $this->retry( $id );
		}

		return $changed > 0;
	}

	/**
	 * Renders one row alone, in case it timed out only for want of workers.
	 */
	private function retry( int $id ): int {
		try {
			return $this->rechecker->run( ItemTable::find( array( $id ) ), 0 );
		} catch ( SiteClosed | RuntimeException $error ) {
			ErrorLog::write( "Chisel could not try item $id again. {$error->getMessage()}" );

			$result = ResultsTable::of( $id );

			ResultsTable::save( $id, $result->after_failure( $result->failure ) );

			return 0;
		}
	}
}

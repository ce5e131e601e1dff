<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Changes\Recorder;
use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Revisions\Revisions;
use Chisel\Settings\Visibility;
use Chisel\Site\Archive;
use Chisel\Support\Database;
use Chisel\Urls\Paths;
use Chisel\Visits\SiteClosed;
use Chisel\Visits\VisitLock;
use Chisel\Visits\VisitReply;
use Chisel\Visits\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Visits a page again after its visit failed, on WP-Cron or when a client has nothing else to read.
 *
 * The row gets a new revision only once its page loads, so a page that stays broken starts no builds.
 */
final class VisitRetries {

	private const HOOK = 'chisel_retry_visits';

	/** Seconds after which one run begins no further visit. */
	private const MAX_SECONDS = 5;

	public function __construct(
		private readonly Visits $visits,
		private readonly VisitLock $lock,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly Revisions $revisions,
		private readonly Recorder $recorder
	) {}

	public function register(): void {
		add_action( self::HOOK, $this->run( ... ) );
	}

	/**
	 * Makes sure that a run comes by a Unix time.
	 */
	public static function schedule( int $time ): void {
		$scheduled = wp_next_scheduled( self::HOOK );

		if ( ! $scheduled || $scheduled > $time ) {
			wp_clear_scheduled_hook( self::HOOK );
			wp_schedule_single_event( $time, self::HOOK );
		}
	}

	/**
	 * Runs if WP-Cron has not done so in time.
	 *
	 * @return bool Whether a row got a new revision.
	 */
	public function run_if_due(): bool {
		$scheduled = wp_next_scheduled( self::HOOK );

		return $scheduled && $scheduled <= time() && $this->run();
	}

	/**
	 * Gives every failed row a new revision, because a person asked for that.
	 */
	public function retry_all(): void {
		$ids = array_keys( ResultsTable::failed( Database::BATCH ) );

		if ( $ids ) {
			$this->revisions->touch( $ids );
		}
	}

	/**
	 * @return bool Whether a row got a new revision.
	 */
	private function run(): bool {
		$deadline = time() + self::MAX_SECONDS;
		$mended   = array();

		wp_clear_scheduled_hook( self::HOOK );

		foreach ( ResultsTable::failed( Database::BATCH ) as $id => $result ) {
			$retry = function () use ( $id, $result, &$mended ): void {
				$mended[ $id ] = $this->retry( $id, $result );
			};

			if ( $result->retry_at > time() || time() > $deadline || ! $this->lock->run( 0, $retry ) ) {
				self::schedule( max( $result->retry_at, time() + 1 ) );
				break;
			}
		}

		$ids = array_keys( array_filter( $mended ) );

		if ( $ids ) {
			$this->revisions->touch( $ids );
			$this->recorder->announce( array() );
		}

		return (bool) $ids;
	}

	/**
	 * Visits one page alone, in case it timed out only for want of workers.
	 *
	 * @return bool Whether the row should be rendered again.
	 */
	private function retry( int $id, Result $result ): bool {
		$subject = $id < 0 ? Archive::find( $id, $this->paths ) : $this->visibility->item( $id );

		try {
			$replies = $subject ? $this->visits->make( array( VisitedRows::visit_to( $subject ) ) ) : null;
		} catch ( SiteClosed ) {
			$replies = array( VisitReply::failed( $result->failure ) );
		}

		$failure = $replies ? $replies[0]->failure() : '';
		$result  = '' === $failure ? $result->without_failure() : $result->after_failure( $failure );

		ResultsTable::save( $id, $result );

		if ( $result->retry_at ) {
			self::schedule( $result->retry_at );
		}

		return $subject && '' === $failure;
	}
}

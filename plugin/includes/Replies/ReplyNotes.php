<?php

declare(strict_types=1);

namespace Chisel\Replies;

use Chisel\Results\ResultKind;
use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Results\RetrySchedule;
use Chisel\Revisions\RowsByResult;
use Chisel\Revisions\Setup;
use Chisel\Revisions\WipeGuard;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the keys of a reply of `changes` that are about the site as a whole, and about no change.
 */
final class ReplyNotes {

	/** How many failed items a reply names. */
	private const MAX_FAILED = 100;

	/** Seconds after which a client asks again about a retry that is overdue, and so is left to WP-Cron. */
	private const IF_OVERDUE = MINUTE_IN_SECONDS;

	/**
	 * @return string The keys as JSON, each with a leading comma.
	 */
	public static function json( Setup $setup ): string {
		$notes = array_filter(
			self::failures() + array(
				'rebuild'          => $setup->last_rebuild(),
				'missingPosts'     => WipeGuard::kept(),
				'removalConfirmed' => WipeGuard::is_confirmed(),
			)
		);

		return $notes ? ',' . substr( Text::json( $notes ), 1, -1 ) : '';
	}

	/**
	 * @return array<string, mixed>
	 */
	private static function failures(): array {
		$ids     = RetrySchedule::next() ? RowsByResult::failed( self::MAX_FAILED ) : array();
		$results = $ids ? ResultsTable::find( $ids ) : array();
		$failed  = array();
		$next    = $results ? min( array_column( $results, 'retry_at' ) ) : RetrySchedule::next();

		if ( ! $next ) {
			return array();
		}

		foreach ( $results as $id => $result ) {
			// An archive has no ID that means anything to a client, and a withheld item must stay unknown.
			if ( $id >= 0 && ResultKind::Withheld !== $result->kind ) {
				$failed[] = compact( 'id' ) + array( 'reason' => (string) ResultText::cause( $result ) );
			}
		}

		$wait = $next - time();

		return compact( 'failed' ) + array( 'retryAfter' => $wait < 0 ? self::IF_OVERDUE : $wait + 1 );
	}
}

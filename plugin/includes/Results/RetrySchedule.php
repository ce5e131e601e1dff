<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the one WP-Cron event on which results are tried again. `Retries` does the work.
 */
final class RetrySchedule {

	public const HOOK = 'chisel_retry';

	/**
	 * Makes sure that a run comes by a Unix time. With 0, it does nothing.
	 */
	public static function run_by( int $time ): void {
		$scheduled = self::next();

		if ( $time && ( ! $scheduled || $scheduled > $time ) ) {
			self::clear();
			wp_schedule_single_event( $time, self::HOOK );
		}
	}

	/**
	 * Gives the Unix time of the next run, without a query; 0 when none is to come, and so no row has failed.
	 */
	public static function next(): int {
		return (int) wp_next_scheduled( self::HOOK );
	}

	public static function clear(): void {
		wp_clear_scheduled_hook( self::HOOK );
	}
}

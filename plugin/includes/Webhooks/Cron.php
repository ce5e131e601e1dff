<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Schedules the WP-Cron event that makes retries, and takes over from a request that died.
 */
final class Cron {

	public const HOOK = 'chisel_deliver';

	/**
	 * Makes sure that the event comes when the queue next needs it. An event that comes too early
	 * is left alone: it costs nothing, and a run of saves then writes nothing here.
	 *
	 * @param array<string, Delivery> $deliveries The queue.
	 */
	public function cover( array $deliveries ): void {
		$now   = microtime( true );
		$times = array();

		foreach ( $deliveries as $delivery ) {
			if ( null !== $delivery->due && ! $delivery->waits_for_rebuild() ) {
				// A sender is on its way to a pressing delivery, so cron only needs to outlive it.
				$times[] = (int) ceil( $delivery->is_pressing( $now ) ? $now + Delivery::LEASE : $delivery->due );
			}
		}

		$scheduled = wp_next_scheduled( self::HOOK );

		if ( ! $times || ( $scheduled && $scheduled <= min( $times ) ) ) {
			return;
		}

		// All events share one option. A sender's copy of it is old, and writing that back would drop others' events.
		self::refresh();
		wp_clear_scheduled_hook( self::HOOK );
		wp_schedule_single_event( min( $times ), self::HOOK );
	}

	/**
	 * Forgets this request's copy of the schedule.
	 */
	public static function refresh(): void {
		if ( wp_using_ext_object_cache() ) {
			wp_load_alloptions( true );
		} else {
			wp_cache_delete( 'alloptions', 'options' );
		}
	}

	/**
	 * Seconds by which WP-Cron's oldest event, ours or not, is late.
	 */
	public function delay(): int {
		return time() - (int) ( array_key_first( wp_get_ready_cron_jobs() ) ?? time() );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Targets\Target;
use Chisel\Targets\Targets;
use Chisel\Webhooks\Delivery;
use Chisel\Webhooks\Log;
use Chisel\Webhooks\Queue;

defined( 'ABSPATH' ) || exit;

/**
 * Explains why something is not live yet, with a state and a reason in plain text.
 */
final class Progress {

	/** The cause of a state whose reason is about the targets. A screen that lists those need not repeat the reason. */
	public const TARGETS = 'targets';

	/** Seconds after a delivery at which a site that has not caught up is taken to have failed. */
	public const PATIENCE = 15 * MINUTE_IN_SECONDS;

	/** Seconds after a delivery for which an older failure may be about to be mended by the new run. */
	private const FRESH_RUN = MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Log $log,
	) {}

	/**
	 * The state while some target has not been told; null once all have.
	 *
	 * @return array{string, string, string}|null The state, the reason and the cause.
	 */
	public function in_queue(): ?array {
		$targets = $this->targets->active();
		$states  = array();

		foreach ( array_intersect_key( $this->queue->all(), $targets ) as $id => $delivery ) {
			$states[ $delivery->has_failed() ? 'failed' : 'queued' ] ??= self::explain( $targets[ $id ], $delivery );
		}

		ksort( $states );

		return $states ? array( array_key_first( $states ), reset( $states ), self::TARGETS ) : null;
	}

	/**
	 * The state of a site that has been told, and is still behind.
	 *
	 * @return array{0: string, 1: string|null, 2?: string} The state, the reason, and perhaps the cause.
	 */
	public function on_site( Report $report ): array {
		$told  = $this->log->last_delivered();
		$since = microtime( true ) - (float) $told;

		// In the middle of set-up, nothing has gone wrong yet.
		if ( $report->unbuilt && null === $told ) {
			return array( 'unpublished', $report->error );
		}

		if ( '' !== $report->error ) {
			return array( $report->unbuilt && $since < self::PATIENCE ? 'building' : 'failed', $report->error );
		}

		if ( $report->is_wipe ) {
			return array( 'failed', $report->failure );
		}

		if ( '' !== $report->failure && ( $report->failed_at >= (int) $told || $since > self::FRESH_RUN ) ) {
			/* translators: %s: an error message. */
			return array( 'failed', sprintf( __( 'The site’s build failed: %s', 'chisel' ), $report->failure ) );
		}

		if ( ! $this->targets->active() && $this->targets->paused() ) {
			return array(
				'queued',
				__(
					'Updates to the public site are paused, because this WordPress is a copy or has moved. An administrator can resume them.',
					'chisel'
				),
				self::TARGETS,
			);
		}

		if ( ! $this->targets->all() ) {
			return array( 'queued', self::no_target(), self::TARGETS );
		}

		if ( null === $told ) {
			$reason = __(
				'The public site is out of date, and no build has been requested yet. Rebuild the site to update it.',
				'chisel'
			);

			return array( 'failed', $reason );
		}

		if ( $since > self::PATIENCE ) {
			/* translators: %s: a length of time, such as "2 hours". */
			$reason = __(
				'A build was requested %s ago, but the public site is still out of date. Check its build log, and that CHISEL_WP_URL there names this WordPress.',
				'chisel'
			);

			return array( 'failed', sprintf( $reason, human_time_diff( (int) $told ) ) );
		}

		return array( 'building', null );
	}

	/**
	 * Says what follows from having no target.
	 */
	public static function no_target(): string {
		return __(
			'No target is set up, so saving does not start a build. Changes go live when the public site is next built.',
			'chisel'
		);
	}

	/**
	 * What is happening with one delivery.
	 */
	public static function explain( Target $target, Delivery $delivery ): string {
		$now = microtime( true );

		if ( $delivery->waits_for_rebuild() ) {
			/* translators: %s: a target's name. */
			return sprintf( __( '%s builds only when someone presses Rebuild.', 'chisel' ), $target->label() );
		}

		if ( '' === $delivery->error && $delivery->earliest > $now ) {
			return sprintf(
				/* translators: 1: a target's name, 2: a length of time, such as "2 hours". */
				__( '%1$s builds next in %2$s, or when someone presses Rebuild.', 'chisel' ),
				$target->label(),
				human_time_diff( (int) $now, (int) ceil( (float) $delivery->due ) )
			);
		}

		if ( '' === $delivery->error || ( $delivery->is_pressing( $now ) && ! $delivery->failures ) ) {
			return sprintf(
				$delivery->due > $now
					/* translators: %s: a target's name. */
					? __( 'Waiting a moment for further changes before %s builds.', 'chisel' )
					/* translators: %s: a target's name. */
					: __( 'Sending the changes to %s.', 'chisel' ),
				$target->label()
			);
		}

		/* translators: 1: a target's name, 2: an error message. */
		$text   = __( 'The changes could not be sent to %1$s. %2$s', 'chisel' );
		$failed = sprintf( $text, $target->label(), $delivery->error );

		if ( $delivery->due <= $now ) {
			return $failed;
		}

		$wait = human_time_diff( (int) $now, (int) ceil( (float) $delivery->due ) );

		/* translators: %s: a length of time, such as "2 minutes". */
		return $failed . ' ' . sprintf( __( 'Chisel will try again in %s.', 'chisel' ), $wait );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Targets\Target;
use Throwable;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Sends one target's delivery, and logs each attempt.
 *
 * It waits for the target's reply, so it belongs in a request that no person is waiting for.
 */
final class Sender {

	/** Seconds that a target has to reply. It must be well under the lease. */
	public const TIMEOUT = 15;

	/** Seconds after which no new attempt begins. With the timeout, that stays under the 30 s that many hosts allow. */
	private const MAX_SECONDS = 12;

	private const MAX_REPLY_BYTES = 16384;

	public function __construct(
		private readonly Queue $queue,
		private readonly Request $request,
		private readonly Log $log,
	) {}

	/**
	 * Waits out the quiet period, sends, and sends again for changes that came meanwhile.
	 *
	 * @return bool Whether its time ran out while there may be more to do.
	 */
	public function work( Target $target ): bool {
		$name = bin2hex( random_bytes( 8 ) );
		$end  = microtime( true ) + self::MAX_SECONDS;

		while ( microtime( true ) < $end ) {
			$wait = $this->attempt( $target, $name, self::TIMEOUT );

			if ( null === $wait ) {
				return false;
			}

			// The sleep is cut into seconds, so that Retry or the removal of the target is noticed.
			usleep( (int) ( min( $wait, 1 ) * 1e6 ) );
		}

		$this->queue->release( $target->id, $name );

		return true;
	}

	/**
	 * Makes one attempt if one is due, and never sleeps.
	 *
	 * @param int $timeout Seconds that it has to reply.
	 */
	public function try_once( Target $target, int $timeout ): void {
		$name = bin2hex( random_bytes( 8 ) );

		$this->attempt( $target, $name, $timeout );
		$this->queue->release( $target->id, $name );
	}

	/**
	 * Sends an event and logs the attempt.
	 *
	 * @param int $timeout Seconds that the target has to reply.
	 */
	public function send( Target $target, Event $event, int $timeout = self::TIMEOUT ): Outcome {
		$began = microtime( true );

		try {
			$request = $this->request->build( $target, $event );
			$outcome = Outcome::of(
				$target,
				wp_remote_post(
					$request['url'],
					array(
						'headers'             => $request['headers'],
						'body'                => $request['body'],
						'user-agent'          => 'Chisel/' . VERSION,
						'timeout'             => $timeout,
						'redirection'         => 0,
						'limit_response_size' => self::MAX_REPLY_BYTES,
					)
				)
			);
		} catch ( Throwable $fault ) {
			$outcome = new Outcome(
				0,
				/* translators: %s: an error message. */
				sprintf( __( 'Not sent: %s.', 'chisel' ), Outcome::quote( $target, $fault->getMessage() ) )
			);
		}

		$this->log->add( $target, $event, $outcome, $began );

		return $outcome;
	}

	/**
	 * Claims the delivery, and sends it if it is due.
	 *
	 * @param string $name    This sender's name on the lease.
	 * @param int    $timeout Seconds that the target has to reply.
	 * @return float|null Seconds until it is worth looking again; null when there is nothing to do.
	 */
	private function attempt( Target $target, string $name, int $timeout ): ?float {
		$now      = microtime( true );
		$delivery = $this->queue->claim( $target->id, $name, $now );

		if ( null === $delivery ) {
			return null;
		}

		if ( $delivery->due > $now ) {
			return $delivery->due - $now;
		}

		$this->queue->settle( $target->id, $name, $this->send( $target, Event::of( $delivery ), $timeout ) );

		return 0.0;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Starts senders by loopback request, and checks that they really start.
 *
 * A firewall, or a password in front of WordPress, swallows the request without an error. Once one
 * request has been seen to arrive, later ones are not waited for.
 */
final class LoopbackCheck {

	private const OPTION = 'chisel_loopback';

	/** Seconds that an unproven loopback has to bring a sender. */
	private const ARRIVAL = 3;

	/** Seconds for which a change may lie unclaimed before the loopback is checked again. */
	private const NEGLECT = 5;

	/** How long to spare saves the wait for a loopback that did not work. */
	private const REST = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Queue $queue,
		private readonly Loopback $loopback,
	) {}

	/**
	 * Calls a sender for these deliveries.
	 *
	 * @param array<string, Delivery> $waiting By target ID.
	 * @return bool Whether the senders can be counted on.
	 */
	public function pass( array $waiting ): bool {
		$check   = get_option( self::OPTION );
		$resting = false === $this->works() && $check['checked'] > time() - self::REST;

		// After a failure the request is still made, if it connects quickly: the server may only have been busy.
		$called = ( ! $resting || $check['connects'] ) && $this->loopback->call( array_keys( $waiting ) );

		if ( $resting ) {
			return false;
		}

		$too_old   = microtime( true ) - self::NEGLECT;
		$neglected = array_filter(
			$waiting,
			static fn ( Delivery $delivery ): bool => $delivery->unsent && $delivery->opened < $too_old
		);

		if ( $called && $this->works() && ! $neglected ) {
			return true;
		}

		$works = $called && $this->await_sender( $waiting );
		$this->remember( $works, $called );

		return $works;
	}

	/**
	 * Notes that this request is a sender. A busy server can bring one after its caller gave up.
	 */
	public function confirm(): void {
		if ( ! $this->works() ) {
			$this->remember( true, true );
		}
	}

	/**
	 * Whether a sender came when that was last checked; null when it never was.
	 */
	public function works(): ?bool {
		return get_option( self::OPTION )['works'] ?? null;
	}

	/**
	 * Watches the queue for a sign that a sender has come.
	 *
	 * @param array<string, Delivery> $waiting The deliveries for which one was called.
	 */
	private function await_sender( array $waiting ): bool {
		$end = microtime( true ) + self::ARRIVAL;

		while ( microtime( true ) < $end ) {
			usleep( 20000 );

			if ( array_diff_key( $waiting, Queue::unattended( $this->queue->all() ) ) ) {
				return true;
			}
		}

		return false;
	}

	private function remember( bool $works, bool $connects ): void {
		$check = array(
			'version'  => 1,
			'works'    => $works,
			'connects' => $connects,
			'checked'  => time(),
		);

		update_option( self::OPTION, $check, true );
	}
}

<?php
/**
 * Passes deliveries to other requests.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

/**
 * Calls couriers by loopback, and learns whether they come: a firewall or a password in front of
 * WordPress swallows the call without a sign. Once one has been seen to come, nothing is waited for.
 */
final class Handover {

	private const OPTION = 'chisel_loopback';

	/** Seconds that an unproven loopback has to bring a courier. */
	private const ARRIVAL = 3;

	/** Seconds for which a change may lie unclaimed before the loopback is doubted. */
	private const NEGLECT = 5;

	/** How long to spare saves the wait for a loopback that did not work. */
	private const REST = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Queue $queue,
		private readonly Loopback $loopback,
	) {}

	/**
	 * Calls a courier for these deliveries.
	 *
	 * @param array<string, Delivery> $waiting By target ID.
	 * @return bool Whether the couriers can be counted on.
	 */
	public function pass( array $waiting ): bool {
		$check   = get_option( self::OPTION );
		$resting = false === $this->works() && $check['checked'] > time() - self::REST;

		// While it rests, a call is still made if that is quick: the server may only have been busy.
		$called = ( ! $resting || $check['connects'] ) && $this->loopback->call( array_keys( $waiting ) );

		if ( $resting ) {
			return false;
		}

		$neglected = array_filter( $waiting, static fn ( Delivery $delivery ): bool => $delivery->unsent && $delivery->opened < microtime( true ) - self::NEGLECT );

		if ( $called && $this->works() && ! $neglected ) {
			return true;
		}

		$works = $called && $this->await_courier( $waiting );
		$this->remember( $works, $called );

		return $works;
	}

	/**
	 * Notes that this request is a courier. A busy server can bring one after its caller gave up.
	 */
	public function confirm(): void {
		if ( ! $this->works() ) {
			$this->remember( true, true );
		}
	}

	/**
	 * Whether a courier came when that was last checked; null when it never was.
	 */
	public function works(): ?bool {
		return get_option( self::OPTION )['works'] ?? null;
	}

	/**
	 * Watches the queue for a sign that a courier has come.
	 *
	 * @param array<string, Delivery> $waiting The deliveries for which one was called.
	 */
	private function await_courier( array $waiting ): bool {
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

<?php
/**
 * Gets a courier to each delivery.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

use RuntimeException;

/**
 * Finds each pressing delivery a process in which nobody waits for it. In order of preference:
 *
 * 1. This one, after its response has ended (PHP-FPM, LiteSpeed) or when it is cron.
 * 2. A loopback request; one for each target, so that none holds up another.
 * 3. Failing both, one short attempt here. WP-Cron and the editor's polling do the rest.
 */
final class Dispatcher {

	/** Seconds that an unproven loopback has to bring a courier. */
	private const ARRIVAL = 3;

	/** Seconds for which a due delivery may lie unclaimed before the loopback is doubted. */
	private const NEGLECT = 5;

	/** Seconds that a target has to reply while someone waits for a save. */
	private const SHORT_TIMEOUT = 1;

	public function __construct(
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Courier $courier,
		private readonly Loopback $loopback,
		private readonly Cron $cron,
	) {}

	public function register(): void {
		add_action( 'wp_loaded', $this->answer_call( ... ), 0 );
		add_action( Cron::HOOK, $this->run_due( ... ) );
	}

	/**
	 * Sees to the queue at the very end of this request, after other plugins have purged their caches.
	 *
	 * @param array<string, Delivery> $deliveries The queue.
	 * @param bool                    $is_save    Whether a person waits for this request. Nobody minds a slow poll.
	 */
	public function dispatch( array $deliveries, bool $is_save ): void {
		$this->cron->cover( $deliveries );

		$site    = get_current_blog_id();
		$waiting = self::unattended( $deliveries );

		if ( $waiting ) {
			add_action( 'shutdown', fn () => self::on_site( $site, fn () => $this->start( $waiting, $is_save ) ), PHP_INT_MAX );
		}
	}

	/**
	 * The cron event. It is set again first, in case this request dies.
	 */
	private function run_due(): void {
		$deliveries = $this->queue->all();

		$this->cron->cover( $deliveries );
		$this->work_here( array_keys( self::unattended( $deliveries ) ) );
	}

	/**
	 * The receiving end of a loopback request.
	 */
	private function answer_call(): void {
		$target = $this->loopback->called_for();

		if ( null !== $target ) {
			ignore_user_abort( true );
			status_header( 204 );
			self::end_response();

			// A busy server can bring a courier after its caller has given up on it.
			if ( false === $this->loopback->works() ) {
				$this->loopback->remember( true );
			}

			self::on_site( get_current_blog_id(), fn () => $this->work_here( array( $target ) ) );
			exit;
		}
	}

	/**
	 * Gets couriers going.
	 *
	 * @param array<string, Delivery> $waiting The deliveries that need one.
	 * @param bool                    $is_save Whether a person waits for this request.
	 */
	private function start( array $waiting, bool $is_save ): void {
		ignore_user_abort( true );

		if ( self::end_response() ) {
			$this->work_here( array_keys( $waiting ) );
		} elseif ( ! $this->hand_over( $waiting ) ) {
			$this->fall_back( $waiting, $is_save );
		}
	}

	/**
	 * Works on one target in this process. The others get their own, or else wait their turn.
	 *
	 * @param list<string> $ids Target IDs.
	 */
	private function work_here( array $ids ): void {
		$own = array_splice( $ids, 0, 1 );

		foreach ( $ids as $id ) {
			$this->loopback->call( $id );
		}

		// Going over the others too costs a query each: a lease or an empty queue turns us away.
		foreach ( array( ...$own, ...$ids ) as $id ) {
			$target = $this->targets->find( $id );

			if ( null === $target ) {
				$this->queue->remove( $id );
			} elseif ( $this->courier->work( $target ) ) {
				$this->relieve( $target );
			}
		}

		$this->cover_rest();
	}

	/**
	 * Passes a long wait on to a fresh process, or stays on if none comes.
	 */
	private function relieve( Target $target ): void {
		do {
			$left = array_intersect_key( self::unattended( $this->queue->all() ), array( $target->id => true ) );
		} while ( $left && ! $this->hand_over( $left ) && $this->courier->work( $target ) );
	}

	/**
	 * Calls a courier for each delivery.
	 *
	 * @param array<string, Delivery> $waiting The deliveries.
	 * @return bool Whether the couriers can be counted on.
	 */
	private function hand_over( array $waiting ): bool {
		if ( $this->loopback->is_resting() ) {
			return false;
		}

		$neglected = array_filter( $waiting, static fn ( Delivery $delivery ): bool => $delivery->unsent && $delivery->opened < microtime( true ) - self::NEGLECT );
		$called    = array_reduce( array_keys( $waiting ), fn ( bool $so_far, string $id ): bool => $so_far && $this->loopback->call( $id ), true );

		if ( $called && $this->loopback->works() && ! $neglected ) {
			return true;
		}

		$works = $called && $this->await_courier( $waiting );
		$this->loopback->remember( $works );

		return $works;
	}

	/**
	 * Watches the queue for a sign that a courier has arrived.
	 *
	 * @param array<string, Delivery> $waiting The deliveries for which one was called.
	 */
	private function await_courier( array $waiting ): bool {
		$end = microtime( true ) + self::ARRIVAL;

		while ( microtime( true ) < $end ) {
			usleep( 20000 );

			if ( array_diff_key( $waiting, self::unattended( $this->queue->all() ) ) ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * With no other process to be had, makes the attempts here.
	 *
	 * @param array<string, Delivery> $waiting The deliveries.
	 * @param bool                    $is_save Whether a person waits for this request.
	 */
	private function fall_back( array $waiting, bool $is_save ): void {
		foreach ( array_intersect_key( $this->targets->all(), $waiting ) as $id => $target ) {
			if ( wp_doing_cron() ) {
				$this->courier->work( $target );
			} elseif ( ! $is_save ) {
				$this->courier->try_once( $target, Courier::TIMEOUT );
			} elseif ( '' === $waiting[ $id ]->error && ! $target->kind->is_hosted() ) {
				$this->courier->try_once( $target, self::SHORT_TIMEOUT );
			}
		}

		$this->cover_rest();
	}

	/**
	 * Leaves whatever is still queued to cron.
	 */
	private function cover_rest(): void {
		$deliveries = $this->queue->all();

		if ( $deliveries ) {
			$this->cron->refresh();
			$this->cron->cover( $deliveries );
		}
	}

	/**
	 * The deliveries that need a courier and have none; the healthy and the soonest due first.
	 *
	 * @param array<string, Delivery> $deliveries The queue.
	 * @return array<string, Delivery>
	 */
	private static function unattended( array $deliveries ): array {
		$now     = microtime( true );
		$waiting = array_filter( $deliveries, static fn ( Delivery $delivery ): bool => $delivery->is_pressing( $now ) && ! $delivery->is_held( $now ) );

		uasort( $waiting, static fn ( Delivery $a, Delivery $b ): int => array( '' !== $a->error, $a->due ) <=> array( '' !== $b->error, $b->due ) );

		return $waiting;
	}

	/**
	 * Lets the client go while PHP runs on.
	 *
	 * @return bool Whether this server can.
	 */
	private static function end_response(): bool {
		foreach ( array( 'fastcgi_finish_request', 'litespeed_finish_request' ) as $finish ) {
			if ( function_exists( $finish ) ) {
				// An open session is a lock, on which this user's next request would wait.
				if ( function_exists( 'session_write_close' ) ) {
					session_write_close();
				}

				$finish();

				return true;
			}
		}

		return false;
	}

	/**
	 * Does work for one site of a network. A database fault must not turn a finished save into an error page.
	 */
	private static function on_site( int $site, callable $work ): void {
		$switched = get_current_blog_id() !== $site && switch_to_blog( $site );

		try {
			$work();
		} catch ( RuntimeException $fault ) {
			error_log( $fault->getMessage() ); // phpcs:ignore WordPress.PHP.DevelopmentFunctions
		} finally {
			if ( $switched ) {
				restore_current_blog();
			}
		}
	}
}

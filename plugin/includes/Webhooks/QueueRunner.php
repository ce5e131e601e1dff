<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Support\ErrorLog;
use Chisel\Targets\Target;
use Chisel\Targets\Targets;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Starts a sender for each delivery that is due, in a process that no person is waiting for.
 *
 * It prefers the current process, after its response has ended (PHP-FPM, LiteSpeed) or when it is
 * cron. Otherwise it makes a loopback request. If that fails too, it makes one short attempt at
 * once, and leaves the rest to WP-Cron and the editor's polling.
 */
final class QueueRunner {

	/** Seconds that a target has to reply while someone waits for a save. Some builds of cURL refuse less. */
	private const SHORT_TIMEOUT = 2;

	/** Seconds after a failure for which saves do not wait for that target again. */
	private const SPARE_SAVES = MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Sender $sender,
		private readonly Loopback $loopback,
		private readonly LoopbackCheck $loopback_check,
		private readonly Cron $cron,
	) {}

	public function register(): void {
		add_action( 'wp_loaded', $this->answer_call( ... ), 0 );
		add_action( Cron::HOOK, $this->run_due( ... ) );
	}

	/**
	 * Starts the senders at the very end of this request, after other plugins have purged their caches.
	 *
	 * @param array<string, Delivery> $deliveries The queue.
	 * @param bool                    $is_save    Whether a person waits for this request. Nobody minds a slow poll.
	 */
	public function dispatch( array $deliveries, bool $is_save ): void {
		$this->cron->cover( $deliveries );

		$site    = get_current_blog_id();
		$waiting = Queue::unattended( $deliveries );

		if ( $waiting ) {
			$start = fn () => $this->start( $waiting, $is_save );

			add_action( 'shutdown', static fn () => self::on_site( $site, $start ), PHP_INT_MAX );
		}
	}

	/**
	 * The cron event. It is set again first, in case this request dies.
	 */
	private function run_due(): void {
		$deliveries = $this->queue->all();

		$this->cron->cover( $deliveries );
		$this->work_here( array_keys( Queue::unattended( $deliveries ) ) );
	}

	/**
	 * The receiving end of a loopback request.
	 */
	private function answer_call(): void {
		$ids = $this->loopback->called_for();

		if ( $ids ) {
			ignore_user_abort( true );
			status_header( 204 );
			self::end_response();
			$this->loopback_check->confirm();
			self::on_site( get_current_blog_id(), fn () => $this->work_here( $ids ) );
			exit;
		}
	}

	/**
	 * Starts senders for these deliveries, in the best process that can be had.
	 *
	 * @param array<string, Delivery> $waiting The deliveries that need one.
	 * @param bool                    $is_save Whether a person waits for this request.
	 */
	private function start( array $waiting, bool $is_save ): void {
		ignore_user_abort( true );

		if ( self::end_response() ) {
			$this->work_here( array_keys( $waiting ) );
		} elseif ( ! $this->loopback_check->pass( $waiting ) ) {
			$this->fall_back( $waiting, $is_save );
		}
	}

	/**
	 * Works on the first target, and calls a sender for the rest, so that none holds up another.
	 * If none comes, they get their turn here.
	 *
	 * @param list<string> $ids Target IDs.
	 */
	private function work_here( array $ids ): void {
		// One call at a time: `php -S` may give two to one worker, where the second would wait for the first.
		if ( count( $ids ) > 1 ) {
			$this->loopback->call( array_slice( $ids, 1 ) );
		}

		// A target that another sender has taken costs one query here, which finds its lease or an empty queue.
		foreach ( $ids as $id ) {
			$target = $this->targets->active()[ $id ] ?? null;

			if ( null === $target ) {
				$this->queue->remove( $id );
			} elseif ( $this->sender->work( $target ) ) {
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
			$left = array_intersect_key( Queue::unattended( $this->queue->all() ), array( $target->id => true ) );
		} while ( $left && ! $this->loopback_check->pass( $left ) && $this->sender->work( $target ) );
	}

	/**
	 * With no other process to be had, makes the attempts here.
	 *
	 * @param array<string, Delivery> $waiting The deliveries.
	 * @param bool                    $is_save Whether a person waits for this request.
	 */
	private function fall_back( array $waiting, bool $is_save ): void {
		foreach ( array_intersect_key( $this->targets->active(), $waiting ) as $id => $target ) {
			if ( wp_doing_cron() ) {
				$this->sender->work( $target );
			} elseif ( ! $is_save ) {
				$this->sender->try_once( $target, Sender::TIMEOUT );
			} elseif ( ! $target->kind->is_hosted() && $waiting[ $id ]->failed_at < time() - self::SPARE_SAVES ) {
				$this->sender->try_once( $target, self::SHORT_TIMEOUT );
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
			Cron::refresh();
			$this->cron->cover( $deliveries );
		}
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
			ErrorLog::write( $fault->getMessage() );
		} finally {
			if ( $switched ) {
				restore_current_blog();
			}
		}
	}
}

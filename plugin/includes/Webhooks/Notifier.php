<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Settings\Settings;
use Chisel\Support\ErrorLog;
use Chisel\Targets\Kind;
use Chisel\Targets\Target;
use Chisel\Targets\Targets;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Queues a delivery for each target when content changes, or when someone presses Retry.
 */
final class Notifier {

	public function __construct(
		private readonly Settings $settings,
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly QueueRunner $runner,
		private readonly Log $log,
	) {}

	public function register(): void {
		add_action( 'chisel_changed', $this->announce( ... ), 10, 2 );
	}

	/**
	 * Sends failed deliveries again. With none, the fault lay beyond the targets, so all are told anew.
	 *
	 * @param string|null $only One target's ID; null for all.
	 * @return bool False when there is no such target.
	 */
	public function retry( ?string $only = null ): bool {
		$targets = $this->targets->active();

		if ( null !== $only ) {
			$targets = array_intersect_key( $targets, array( $only => true ) );
		}

		$queued = array_intersect_key( $this->queue->all(), $targets );
		$failed = array_filter( $queued, static fn ( Delivery $delivery ): bool => '' !== $delivery->error );

		if ( ! $failed ) {
			$this->queue->add(
				Change::of( array() ),
				array_map( fn ( Target $target ): Pace => $this->pace( $target, 0 ), $targets )
			);
		}

		foreach ( array_keys( $failed ) as $id ) {
			$this->queue->retry( $id );
		}

		$this->nudge();

		return (bool) $targets;
	}

	/**
	 * Sends again what a Chisel server failed to take before it last published, since that shows it to be back.
	 *
	 * @param int $built_at When the public site last published.
	 */
	public function retry_if_back( int $built_at ): void {
		$targets = $this->targets->active();

		foreach ( array_intersect_key( $this->queue->all(), $targets ) as $id => $delivery ) {
			$was_down = '' !== $delivery->error && ( 0 === $delivery->status || $delivery->status >= 500 );

			if (
				$was_down
				&& Kind::Chisel === $targets[ $id ]->kind
				&& $delivery->failed_at < $built_at
				&& $built_at <= time()
			) {
				$this->queue->retry( $id );
			}
		}
	}

	/**
	 * Sends what is due and has been left lying, so that an editor who watches need not wait for cron.
	 */
	public function nudge(): void {
		$this->runner->dispatch( $this->queue->all(), false );
	}

	/**
	 * @param int $quiet Seconds for which a hosted target waits for further changes.
	 */
	private function pace( Target $target, int $quiet ): Pace {
		if ( ! $target->kind->is_hosted() ) {
			return new Pace();
		}

		return match ( $target->interval ) {
			0       => new Pace( $quiet ),
			null    => new Pace( $quiet, Pace::NEVER ),
			default => new Pace( $quiet, $target->interval * MINUTE_IN_SECONDS, $this->log->last_build( $target ) ),
		};
	}

	/**
	 * Queues a change for every target. This is all that a save pays for.
	 *
	 * @param int[] $ids     Items that were edited or removed.
	 * @param bool  $rebuild Whether someone asked for a full rebuild.
	 */
	private function announce( array $ids, bool $rebuild = false ): void {
		$targets = $this->targets->active();

		if ( ! $targets ) {
			return;
		}

		try {
			$pace = fn ( Target $target ): Pace => $this->pace( $target, $this->settings->get( 'quiet_period' ) );

			$this->runner->dispatch(
				$this->queue->add( Change::of( $ids, $rebuild ), array_map( $pace, $targets ) ),
				true
			);
		} catch ( RuntimeException $fault ) {
			// The post is saved, and the status will show that the site is behind.
			ErrorLog::write( $fault->getMessage() );
		}
	}
}

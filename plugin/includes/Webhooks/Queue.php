<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Support\AtomicOption;

defined( 'ABSPATH' ) || exit;

/**
 * Stores each target's delivery until the target confirms it.
 *
 * All deliveries share one row, and every method is one atomic step. So a save costs two queries,
 * however many targets there are.
 */
final class Queue {

	public function __construct( private readonly AtomicOption $option = new AtomicOption( 'chisel_queue' ) ) {}

	/**
	 * The deliveries that are not yet confirmed, by target ID.
	 *
	 * @return array<string, Delivery>
	 */
	public function all(): array {
		return array_map( Delivery::from_stored( ... ), $this->option->read() );
	}

	/**
	 * The deliveries that need a sender and have none; the healthy and the soonest due first.
	 *
	 * @param array<string, Delivery> $deliveries The queue.
	 * @return array<string, Delivery>
	 */
	public static function unattended( array $deliveries ): array {
		$now     = microtime( true );
		$waiting = array_filter(
			$deliveries,
			static fn ( Delivery $delivery ): bool => $delivery->is_pressing( $now ) && ! $delivery->is_held( $now )
		);

		$rank = static fn ( Delivery $delivery ): array => array( '' !== $delivery->error, $delivery->due );

		uasort( $waiting, static fn ( Delivery $a, Delivery $b ): int => $rank( $a ) <=> $rank( $b ) );

		return $waiting;
	}

	/**
	 * Queues a change.
	 *
	 * @param array<string, Pace> $paces The pace of each target, by ID.
	 * @return array<string, Delivery> The whole queue.
	 */
	public function add( Change $change, array $paces ): array {
		return $this->update(
			static function ( array $deliveries ) use ( $change, $paces ): array {
				foreach ( $paces as $target => $pace ) {
					$deliveries[ $target ] ??= new Delivery();
					$deliveries[ $target ]->add( $change, $pace, microtime( true ) );
				}

				return $deliveries;
			}
		);
	}

	/**
	 * Takes the lease on a target's delivery, if it is pressing and free.
	 *
	 * @param float $now The time. An attempt begins if the delivery is due by then.
	 */
	public function claim( string $target, string $sender, float $now ): ?Delivery {
		$delivery = $this->update_one(
			$target,
			static function ( Delivery $delivery ) use ( $sender, $now ): bool {
				if ( $delivery->is_pressing( $now ) ) {
					$delivery->claim( $sender, $now );
				} elseif ( $sender === $delivery->sender ) {
					$delivery->release();
				}

				return true;
			}
		);

		return $sender === $delivery?->sender ? $delivery : null;
	}

	/**
	 * Gives up a lease.
	 */
	public function release( string $target, string $sender ): void {
		$this->update_one(
			$target,
			static function ( Delivery $delivery ) use ( $sender ): bool {
				if ( $sender === $delivery->sender ) {
					$delivery->release();
				}

				return true;
			}
		);
	}

	/**
	 * Ends an attempt. A sender that lost its lease changes nothing: its successor will.
	 */
	public function settle( string $target, string $sender, Outcome $outcome ): void {
		$this->update_one(
			$target,
			static fn ( Delivery $delivery ): bool => $sender !== $delivery->sender
				|| $delivery->settle( $outcome, microtime( true ) )
		);
	}

	/**
	 * Makes a target's delivery due at once, if it has one.
	 */
	public function retry( string $target ): void {
		$this->update_one(
			$target,
			static function ( Delivery $delivery ): bool {
				$delivery->retry( microtime( true ) );

				return true;
			}
		);
	}

	/**
	 * Drops a target's delivery.
	 */
	public function remove( string $target ): void {
		$this->update_one( $target, static fn (): bool => false );
	}

	/**
	 * Changes one delivery, if it exists.
	 *
	 * @param callable(Delivery): bool $change Changes it, and says whether to keep it.
	 */
	private function update_one( string $target, callable $change ): ?Delivery {
		return $this->update(
			static function ( array $deliveries ) use ( $target, $change ): array {
				if ( isset( $deliveries[ $target ] ) && ! $change( $deliveries[ $target ] ) ) {
					unset( $deliveries[ $target ] );
				}

				return $deliveries;
			}
		)[ $target ] ?? null;
	}

	/**
	 * Changes the queue.
	 *
	 * @param callable(array<string, Delivery>): array<string, Delivery> $change Gives the new queue.
	 * @return array<string, Delivery> What was stored.
	 */
	private function update( callable $change ): array {
		$deliveries = array();

		$this->option->update(
			static function ( array $rows ) use ( $change, &$deliveries ): array {
				$deliveries = $change( array_map( Delivery::from_stored( ... ), $rows ) );

				return array_map( static fn ( Delivery $delivery ): array => $delivery->to_stored(), $deliveries );
			}
		);

		return $deliveries;
	}
}

<?php
/**
 * The delivery log.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

/**
 * The latest attempts. It holds no URL, header or body, only words that are already masked.
 *
 * @phpstan-type Attempt array{time: float, target: string, label: string, type: string, items: int, status: int, error: string, ms: int}
 */
final class Log {

	public const MAX_ATTEMPTS = 50;

	public function __construct( private readonly SharedOption $option = new SharedOption( 'chisel_log' ) ) {}

	/**
	 * Records an attempt that has just ended.
	 */
	public function add( Target $target, Message $message, Outcome $outcome, float $began ): void {
		$attempt = array(
			'time'   => $began,
			'target' => $target->id,
			'label'  => $target->label(),
			'type'   => $message->type,
			'items'  => count( $message->change->ids ),
			'status' => $outcome->status,
			'error'  => $outcome->error,
			'ms'     => (int) round( ( microtime( true ) - $began ) * 1000 ),
		);

		$this->option->update(
			static fn ( array $log ): array => array(
				'delivered' => $outcome->is_delivered() && 'test' !== $message->type ? $began : ( $log['delivered'] ?? null ),
				'attempts'  => array_slice( array( $attempt, ...$log['attempts'] ?? array() ), 0, self::MAX_ATTEMPTS ),
			)
		);
	}

	/**
	 * The attempts, newest first.
	 *
	 * @return list<Attempt>
	 */
	public function attempts(): array {
		return $this->option->read()['attempts'] ?? array();
	}

	/**
	 * When a target last took a change; null when none ever has.
	 */
	public function last_delivered(): ?float {
		return $this->option->read()['delivered'] ?? null;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Support\AtomicOption;
use Chisel\Targets\Target;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the latest delivery attempts. It holds no URL, header or body, only text that is already
 * masked.
 *
 * @phpstan-type Attempt array{
 *     time: float, target: string, label: string, type: string, items: int, status: int, error: string, ms: int
 * }
 */
final class Log {

	public const MAX_ATTEMPTS = 50;

	public function __construct( private readonly AtomicOption $option = new AtomicOption( 'chisel_log' ) ) {}

	/**
	 * Records an attempt that has just ended.
	 */
	public function add( Target $target, Event $event, Outcome $outcome, float $began ): void {
		$attempt = array(
			'time'   => $began,
			'target' => $target->id,
			'label'  => $target->label(),
			'type'   => $event->type,
			'items'  => count( $event->change->ids ),
			'status' => $outcome->status,
			'error'  => $outcome->error,
			'ms'     => (int) round( ( microtime( true ) - $began ) * 1000 ),
		);

		$is_change_delivered = $outcome->is_delivered() && 'test' !== $event->type;

		// A test of a hosted target starts a build too.
		$built = $outcome->is_delivered() && $target->kind->is_hosted() ? array( $target->id => $began ) : array();

		$this->option->update(
			static fn ( array $log ): array => array(
				'delivered' => $is_change_delivered ? $began : ( $log['delivered'] ?? null ),
				'builds'    => array_slice( $built + ( $log['builds'] ?? array() ), 0, self::MAX_ATTEMPTS, true ),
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
	 * When a hosted target last began a build; 0 when it never has.
	 */
	public function last_build( Target $target ): float {
		return $this->option->read()['builds'][ $target->id ] ?? 0.0;
	}

	/**
	 * When a target last took a change; null when none ever has.
	 */
	public function last_delivered(): ?float {
		return $this->option->read()['delivered'] ?? null;
	}
}

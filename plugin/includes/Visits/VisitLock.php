<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Support\AtomicOption;

defined( 'ABSPATH' ) || exit;

/**
 * Lets only one request at a time make visits.
 *
 * A request that visits holds one PHP worker while it needs another. Two of them, on a host with two
 * workers, would wait for each other. So a request that finds the lock taken soon gives its worker up.
 */
final class VisitLock {

	/** Seconds after which a holder is taken for dead. Its visits and checks together take less. */
	private const LEASE = 75;

	public function __construct( private readonly AtomicOption $option = new AtomicOption( 'chisel_visit_lock' ) ) {}

	/**
	 * Runs work under the lock.
	 *
	 * @param float            $patience Seconds to wait for the lock.
	 * @param callable         $work     Makes visits.
	 * @return bool False when the lock could not be had, and the work did not run.
	 */
	public function run( float $patience, callable $work ): bool {
		$name     = bin2hex( random_bytes( 8 ) );
		$deadline = microtime( true ) + $patience;

		while ( ! $this->take( $name ) ) {
			if ( microtime( true ) > $deadline ) {
				return false;
			}

			usleep( 25000 );
		}

		$release = fn () => $this->option->update(
			static fn ( array $lock ): array => ( $lock['holder'] ?? '' ) === $name ? array() : $lock
		);

		// A request that dies in the work still runs this action.
		add_action( 'shutdown', $release, PHP_INT_MIN );

		try {
			VisitState::refresh();
			$work();
		} finally {
			remove_action( 'shutdown', $release, PHP_INT_MIN );
			$release();
		}

		return true;
	}

	private function take( string $name ): bool {
		$is_taken = false;

		$this->option->update(
			static function ( array $lock ) use ( $name, &$is_taken ): array {
				$is_taken = ( $lock['until'] ?? 0 ) < time();
				$mine     = array(
					'holder' => $name,
					'until'  => time() + self::LEASE,
				);

				return $is_taken ? $mine : $lock;
			}
		);

		return $is_taken;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Revisions\Checks;
use Chisel\Support\AtomicOption;
use Chisel\Webhooks\Cron;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Records when the sweep's rounds begin and end, and keeps its cron event scheduled.
 */
final class Rounds {

	public const HOOK = 'chisel_sweep';

	/** Seconds from the start of one round to the next. It is under a day, because WP-Cron comes late. */
	private const BETWEEN_ROUNDS = 20 * HOUR_IN_SECONDS;

	/** Seconds between two batches, and from a change of settings to the first. */
	private const BETWEEN_BATCHES = MINUTE_IN_SECONDS;

	/** Seconds until the first round, and until a batch that follows one which could check nothing. */
	private const REST = HOUR_IN_SECONDS;

	public function __construct( private readonly AtomicOption $option = new AtomicOption( 'chisel_sweep' ) ) {}

	public function register(): void {
		add_action( 'wp_loaded', self::keep_scheduled( ... ) );

		register_deactivation_hook( FILE, self::unschedule( ... ) );
	}

	/**
	 * Has the next batch begin a round, also in the middle of another, and come soon.
	 */
	public function restart(): void {
		$this->option->update(
			static fn ( array $state ): array => array_diff_key( $state, array( 'began' => true ) )
		);

		self::schedule( time() + self::BETWEEN_BATCHES );
	}

	/**
	 * Notes that a batch begins, and with it a round if none is under way.
	 *
	 * @return int When the round began, as `Checks` counts time.
	 */
	public function begin_batch(): int {
		$this->option->update( static fn ( array $state ): array => $state + array( 'began' => Checks::now() ) );

		// The next batch is scheduled now, in case this request dies.
		self::schedule( time() + self::BETWEEN_BATCHES );

		return $this->option->read()['began'] ?? Checks::now();
	}

	/**
	 * Ends the round that began at this time, unless it has been restarted since.
	 */
	public function end( int $began ): void {
		$has_ended = false;

		$this->option->update(
			static function ( array $state ) use ( $began, &$has_ended ): array {
				$has_ended = ( $state['began'] ?? null ) === $began;

				return $has_ended ? array( 'ended' => time() ) : $state;
			}
		);

		if ( $has_ended ) {
			self::schedule( max( intdiv( $began, 1000 ) + self::BETWEEN_ROUNDS, time() + self::REST ) );
		}
	}

	/**
	 * Puts the round off, because nothing can be checked for now.
	 */
	public function put_off( string $reason ): void {
		$this->option->update( static fn ( array $state ): array => array( 'reason' => $reason ) + $state );

		self::schedule( time() + self::REST );
	}

	/**
	 * Gives the Unix time at which the last round ended; null when none has.
	 */
	public function last_ended(): ?int {
		return $this->option->read()['ended'] ?? null;
	}

	/**
	 * Says why the round that is under way was last put off; null when it was not.
	 */
	public function last_fault(): ?string {
		return $this->option->read()['reason'] ?? null;
	}

	private static function keep_scheduled(): void {
		if ( ! wp_installing() && ! wp_next_scheduled( self::HOOK ) ) {
			self::schedule( time() + self::REST );
		}
	}

	private static function schedule( int $time ): void {
		// All events share one option. This request's copy is old, and writing that back would drop others' events.
		Cron::refresh();

		self::unschedule();
		wp_schedule_event( $time, 'daily', self::HOOK );
	}

	private static function unschedule(): void {
		wp_clear_scheduled_hook( self::HOOK );
	}
}

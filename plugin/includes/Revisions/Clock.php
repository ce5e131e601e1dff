<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Support\Database;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the newest revision that readers may see, and a stamp for each recent one.
 *
 * Readers see no row beyond the clock, and a writer moves the clock only after its rows are
 * written. So no cursor passes a revision that is still being written. That needs no locks or
 * transactions, which MyISAM, SQLite and clusters do not all offer.
 *
 * An object is one reading of the clock. The option is read and written past the object cache.
 */
final class Clock {

	private const OPTION = 'chisel_clock';

	/** How many revisions keep their stamp. A restore is noticed until this many changes follow it. */
	private const HISTORY = 250;

	/** Seconds that a reader waits for a writer. */
	private const PATIENCE = 3;

	/**
	 * @param string             $stored The option's text.
	 * @param string             $epoch  Names the database.
	 * @param array<int, string> $stamps By revision, oldest first.
	 */
	private function __construct(
		private readonly string $stored,
		private readonly string $epoch,
		private readonly array $stamps
	) {}

	/**
	 * Reads the clock. One that is missing or damaged starts a new epoch.
	 */
	public static function read(): self {
		Database::use_primary();

		$stored = Database::option( self::OPTION );
		$clock  = json_decode( $stored, true );

		return empty( $clock['stamps'] ) ? self::start() : new self( $stored, $clock['epoch'], $clock['stamps'] );
	}

	/**
	 * Starts a new epoch, after which every reader starts again.
	 */
	public static function start(): self {
		global $wpdb;

		$epoch  = bin2hex( random_bytes( 6 ) );
		$stamps = array( ItemTable::newest_revision() => self::stamp() );
		$stored = self::encode( $epoch, $stamps );
		$sql    = "REPLACE INTO %i (option_name, option_value, autoload) VALUES (%s, %s, 'off')";

		Database::run( $sql, $wpdb->options, self::OPTION, $stored );

		return new self( $stored, $epoch, $stamps );
	}

	/**
	 * The newest revision that readers may see.
	 */
	public function head(): int {
		return (int) array_key_last( $this->stamps );
	}

	/**
	 * The cursor of a reader who has everything.
	 */
	public function cursor(): Cursor {
		return new Cursor( $this->epoch, $this->head(), $this->stamps[ $this->head() ], $this->head() );
	}

	/**
	 * Whether this database gave the cursor, and has not been restored to a time before it.
	 */
	public function knows( Cursor $cursor ): bool {
		if ( $cursor->epoch !== $this->epoch || $cursor->revision > $cursor->head ) {
			return false;
		}

		$is_before_history = $cursor->head < array_key_first( $this->stamps );

		return $is_before_history || ( $this->stamps[ $cursor->head ] ?? null ) === $cursor->stamp;
	}

	/**
	 * Whether this database gave the cursor at a later time than this reading's.
	 */
	public function is_before( Cursor $cursor ): bool {
		return $cursor->epoch === $this->epoch && $cursor->head > $this->head();
	}

	/**
	 * Whether this reading is what the primary database holds, and not that of a replica which lags.
	 * Only a write is sure to reach the primary.
	 */
	public function is_latest(): bool {
		return $this->replace_with( $this->stamps );
	}

	/**
	 * Moves the clock to a revision. False when it is there or beyond already.
	 *
	 * @throws RuntimeException When the write never takes.
	 */
	public function move_to( int $revision ): bool {
		global $wpdb;

		$clock = $this;

		for ( $attempt = 0; $attempt < 100; $attempt++ ) {
			if ( $clock->head() >= $revision ) {
				return false;
			}

			$stamps = array_slice( $clock->stamps + array( $revision => self::stamp() ), -self::HISTORY, null, true );

			if ( $clock->replace_with( $stamps ) ) {
				return true;
			}

			$clock = self::read();
		}

		throw new RuntimeException( 'Chisel could not write the option chisel_clock.' );
	}

	/**
	 * Waits for the writer of a revision to move the clock, and does it for one that has died.
	 */
	public static function await( int $revision ): void {
		$deadline = microtime( true ) + self::PATIENCE;

		while ( self::read()->head() < $revision && microtime( true ) < $deadline ) {
			usleep( 20000 );
		}

		self::read()->move_to( $revision );
	}

	/**
	 * Writes the clock, unless it has been written since this reading.
	 *
	 * @param array<int, string> $stamps By revision.
	 */
	private function replace_with( array $stamps ): bool {
		global $wpdb;

		$sql    = 'UPDATE %i SET option_value = %s WHERE option_name = %s AND option_value = %s';
		$stored = self::encode( $this->epoch, $stamps );

		return (bool) Database::run( $sql, $wpdb->options, $stored, self::OPTION, $this->stored );
	}

	private static function stamp(): string {
		return bin2hex( random_bytes( 3 ) );
	}

	/**
	 * @param array<int, string> $stamps By revision.
	 */
	private static function encode( string $epoch, array $stamps ): string {
		// The tag makes each write a change, which is all that the database counts.
		$tag = self::stamp();

		return (string) wp_json_encode(
			array( 'version' => 1 ) + compact( 'epoch', 'stamps', 'tag' ),
			JSON_FORCE_OBJECT
		);
	}
}

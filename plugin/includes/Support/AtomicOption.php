<?php

declare(strict_types=1);

namespace Chisel\Support;

use RuntimeException;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

// phpcs:disable WordPress.DB.DirectDatabaseQuery -- The options API caches reads and cannot compare before it writes.

/**
 * Keeps JSON in a row of the options table that several requests may write at once.
 *
 * A write lands only if the row is still what was read (compare-and-swap). That takes two queries
 * and no lock, on MySQL and SQLite alike.
 */
final class AtomicOption {

	private const VERSION = 1;

	/** Each round is won by some request, so this many are lost only when the database refuses writes. */
	private const MAX_ROUNDS = 100;

	public function __construct( private readonly string $name ) {}

	/**
	 * The newest value.
	 *
	 * @return array<mixed>
	 */
	public function read(): array {
		return $this->decode( $this->row() );
	}

	/**
	 * Changes the value.
	 *
	 * @param callable(array<mixed>): array<mixed> $change Gives the new value. Runs again if another write came first.
	 * @throws RuntimeException When the database takes no write.
	 */
	public function update( callable $change ): void {
		for ( $round = 0; $round < self::MAX_ROUNDS; $round++ ) {
			$row    = $this->row();
			$before = $this->decode( $row );
			$after  = $change( $before );

			if ( $after === $before ) {
				return;
			}

			$written = $this->write( $this->encode( $after ), $row );

			if ( $written ) {
				return;
			}

			if ( false === $written && $round >= 2 ) {
				break;
			}

			usleep( random_int( 0, 500 * $round ) );
		}

		throw new RuntimeException(
			"Chisel could not write the option $this->name. Check that the database accepts writes."
		);
	}

	/**
	 * Writes the row, unless another request has written it since it was read.
	 *
	 * @param string|null $expected The row's text as it was read; null when there was no row.
	 * @return int|bool The number of rows written; false when the database refused.
	 */
	private function write( string $json, ?string $expected ): int|bool {
		global $wpdb;

		if ( null === $expected ) {
			return $wpdb->query(
				$wpdb->prepare(
					"INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, %s, 'off')",
					$this->name,
					$json
				)
			);
		}

		return $wpdb->query(
			$wpdb->prepare(
				"UPDATE $wpdb->options SET option_value = %s WHERE option_name = %s AND option_value = %s",
				$json,
				$this->name,
				$expected
			)
		);
	}

	/**
	 * The row's text, or null when there is no row.
	 */
	private function row(): ?string {
		global $wpdb;

		return $wpdb->get_row(
			$wpdb->prepare( "SELECT option_value FROM $wpdb->options WHERE option_name = %s", $this->name )
		)->option_value ?? null;
	}

	/**
	 * The value in a row. A damaged row, or one of another version, counts as empty.
	 *
	 * @return array<mixed>
	 */
	private function decode( ?string $row ): array {
		$stored = json_decode( (string) $row, true );

		return self::VERSION === ( $stored['version'] ?? null ) ? (array) $stored['value'] : array();
	}

	/**
	 * A row's text. The tag makes each write differ from the last, under any collation.
	 *
	 * @param array<mixed> $value What to store.
	 */
	private function encode( array $value ): string {
		$stored = array(
			'version' => self::VERSION,
			'tag'     => bin2hex( random_bytes( 8 ) ),
			'value'   => $value,
		);

		return (string) wp_json_encode( $stored, JSON_PRESERVE_ZERO_FRACTION );
	}
}

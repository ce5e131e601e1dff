<?php

declare(strict_types=1);

namespace Chisel\Support;

use RuntimeException;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Runs SQL, and throws when a query fails.
 *
 * `$wpdb` answers a failed query with no rows, which Chisel would read as "nothing has changed".
 */
final class Database {

	/** The most values that go into one `IN ( … )` or `VALUES` list. */
	public const BATCH = 1000;

	/** The most bytes in such a list. WP Engine answers a SELECT of over 16 KB with no rows. */
	private const BATCH_BYTES = 12000;

	/**
	 * Splits values into lists that each fit in one query.
	 *
	 * @template T of int|string
	 * @param array<T> $values Any number of them.
	 * @return list<list<T>>
	 */
	public static function batches( array $values ): array {
		$batches = array();
		$batch   = array();
		$bytes   = 0;

		foreach ( $values as $value ) {
			if ( self::BATCH === count( $batch ) || $bytes > self::BATCH_BYTES ) {
				$batches[] = $batch;
				$batch     = array();
				$bytes     = 0;
			}

			$batch[] = $value;
			$bytes  += strlen( "'$value'," );
		}

		return $batch ? array( ...$batches, $batch ) : array();
	}

	/**
	 * Has the rest of this request read from the primary database, where LudicrousDB or HyperDB has replicas.
	 */
	public static function use_primary(): void {
		global $wpdb;

		foreach ( array( 'send_reads_to_primaries', 'send_reads_to_masters' ) as $method ) {
			if ( method_exists( $wpdb, $method ) ) {
				$wpdb->$method();

				return;
			}
		}
	}

	/**
	 * Whether one query can carry this text to the server.
	 */
	public static function can_hold( string $text ): bool {
		global $wpdb;

		// Even the oldest hosts take 1 MB, and escaping at most doubles a text.
		if ( strlen( $text ) < 400 * KB_IN_BYTES ) {
			return true;
		}

		$suppressed = $wpdb->suppress_errors();
		$limit      = (int) $wpdb->get_var( 'SELECT @@max_allowed_packet' ); // phpcs:ignore WordPress.DB

		$wpdb->suppress_errors( $suppressed );

		return 0 === $limit || strlen( addslashes( $text ) ) + KB_IN_BYTES < $limit;
	}

	/**
	 * Runs a statement, and gives the number of rows that it changed.
	 *
	 * @param string $sql       With placeholders. `(%l)` takes an array.
	 * @param mixed  ...$values One for each placeholder.
	 * @throws RuntimeException When the database refuses.
	 */
	public static function run( string $sql, mixed ...$values ): int {
		global $wpdb;

		$suppressed = $wpdb->suppress_errors();
		$result     = $wpdb->query( self::prepare( $sql, ...$values ) ); // phpcs:ignore WordPress.DB
		$wpdb->suppress_errors( $suppressed );

		if ( false === $result ) {
			throw new RuntimeException( "Chisel's database query failed: $wpdb->last_error" );
		}

		return (int) $result;
	}

	/**
	 * The rows of a query, each a list of its columns.
	 *
	 * @return list<list<string|null>>
	 */
	public static function rows( string $sql, mixed ...$values ): array {
		global $wpdb;

		self::run( $sql, ...$values );

		$columns = static fn ( object $row ): array => array_values( (array) $row );

		return array_values( array_map( $columns, $wpdb->last_result ) );
	}

	/**
	 * The first column of a query, as integers.
	 *
	 * @return list<int>
	 */
	public static function ids( string $sql, mixed ...$values ): array {
		global $wpdb;

		self::run( $sql, ...$values );

		return array_values( array_map( 'intval', $wpdb->get_col() ) ); // phpcs:ignore WordPress.DB
	}

	/**
	 * An option's text, past every cache. Empty when there is none.
	 */
	public static function option( string $name ): string {
		global $wpdb;

		return self::rows( 'SELECT option_value FROM %i WHERE option_name = %s', $wpdb->options, $name )[0][0] ?? '';
	}

	/**
	 * Fills in a query's placeholders.
	 */
	public static function prepare( string $sql, mixed ...$values ): string {
		global $wpdb;

		$parts = explode( '%l', $sql );
		$sql   = array_shift( $parts );
		$flat  = array();

		foreach ( $values as $value ) {
			if ( ! is_array( $value ) ) {
				$flat[] = $value;
				continue;
			}

			$placeholders = array_map( static fn ( mixed $member ): string => is_int( $member ) ? '%d' : '%s', $value );
			$sql         .= ( implode( ',', $placeholders ) ?: 'NULL' ) . array_shift( $parts );
			array_push( $flat, ...array_values( $value ) );
		}

		return $flat ? $wpdb->prepare( $sql, $flat ) : $sql; // phpcs:ignore WordPress.DB
	}
}

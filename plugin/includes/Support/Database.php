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

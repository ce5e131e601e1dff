<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the table that says what each item showed when it was last rendered.
 *
 * A row pairs a key from `Dependency`, in the column `source`, with the item or the site that uses
 * it.
 */
final class UsesTable {

	public static function name(): string {
		global $wpdb;

		return $wpdb->prefix . 'chisel_uses';
	}

	/**
	 * The live rows that use any of these dependencies.
	 *
	 * @param list<string> $dependencies Keys from `Dependency`.
	 * @return list<int>
	 */
	public static function users( array $dependencies ): array {
		$sql = 'SELECT DISTINCT u.item FROM %i u JOIN %i i ON i.id = u.item WHERE u.source IN (%l) AND i.removed = 0';
		$ids = array();

		foreach ( Database::batches( $dependencies ) as $batch ) {
			$ids = array_merge( $ids, Database::ids( $sql, self::name(), ItemTable::name(), $batch ) );
		}

		return array_values( array_unique( $ids ) );
	}

	/**
	 * How many of these dependencies an item uses.
	 *
	 * @param list<string> $dependencies Keys from `Dependency`.
	 */
	public static function count( int $item, array $dependencies ): int {
		$sql = 'SELECT COUNT(*) FROM %i WHERE item = %d AND source IN (%l)';

		$count = static fn ( array $batch ): int => Database::ids( $sql, self::name(), $item, $batch )[0];

		return array_sum( array_map( $count, Database::batches( $dependencies ) ) );
	}

	/**
	 * Records what items use. The new pairs go in before the old ones go, so a save misses none.
	 *
	 * @param array<int, list<string>> $uses Dependencies by item.
	 * @return array<int, array<string>> Those that each item did not use before.
	 */
	public static function record( array $uses ): array {
		$old   = array();
		$added = array();
		$pairs = array();
		$rows  = Database::rows( 'SELECT source, item FROM %i WHERE item IN (%l)', self::name(), array_keys( $uses ) );

		foreach ( $rows as $row ) {
			$old[ (int) $row[1] ][] = (string) $row[0];
		}

		foreach ( $uses as $item => $dependencies ) {
			$added[ $item ] = array_diff( $dependencies, $old[ $item ] ?? array() );

			foreach ( $added[ $item ] as $dependency ) {
				$pairs[] = Database::prepare( '(%s, %d)', $dependency, $item );
			}
		}

		foreach ( array_chunk( $pairs, Database::BATCH ) as $batch ) {
			Database::run( 'REPLACE INTO %i (source, item) VALUES ' . implode( ',', $batch ), self::name() );
		}

		foreach ( $old as $item => $dependencies ) {
			self::forget( $item, array_values( array_diff( $dependencies, $uses[ $item ] ) ) );
		}

		return $added;
	}

	/**
	 * Forgets dependencies that an item no longer uses, unless a newer render of it has been stored.
	 *
	 * @param list<string> $dependencies Keys from `Dependency`.
	 */
	private static function forget( int $item, array $dependencies ): void {
		$sql = 'DELETE FROM %i WHERE item = %d AND source IN (%l)
			AND EXISTS (SELECT 1 FROM %i WHERE id = %d AND bytes = 0)';

		foreach ( Database::batches( $dependencies ) as $batch ) {
			Database::run( $sql, self::name(), $item, $batch, ItemTable::name(), $item );
		}
	}
}

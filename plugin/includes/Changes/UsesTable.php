<?php
/**
 * The table that says what each item showed when it was last rendered.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Database;

/**
 * Pairs of a source (see `Chisel\Content\Source`) and the item, or the site, that uses it.
 */
final class UsesTable {

	public static function name(): string {
		global $wpdb;

		return $wpdb->prefix . 'chisel_uses';
	}

	public static function create(): void {
		Database::run(
			'CREATE TABLE IF NOT EXISTS %i (
				source varchar(64) NOT NULL,
				item bigint(20) unsigned NOT NULL,
				PRIMARY KEY (source, item),
				KEY item (item)
			)',
			self::name()
		);
	}

	/**
	 * The live rows that use any of these sources.
	 *
	 * @param list<string> $sources Keys from `Source`.
	 * @return list<int>
	 */
	public static function users( array $sources ): array {
		$sql = 'SELECT DISTINCT u.item FROM %i u JOIN %i i ON i.id = u.item WHERE u.source IN (%l) AND i.removed = 0';
		$ids = array();

		foreach ( array_chunk( $sources, Database::BATCH ) as $batch ) {
			$ids = array_merge( $ids, Database::ids( $sql, self::name(), ItemTable::name(), $batch ) );
		}

		return array_values( array_unique( $ids ) );
	}

	/**
	 * How many of these sources an item uses.
	 *
	 * @param list<string> $sources At most a batch.
	 */
	public static function count( int $item, array $sources ): int {
		$sql = 'SELECT COUNT(*) FROM %i WHERE item = %d AND source IN (%l)';

		return $sources ? Database::ids( $sql, self::name(), $item, $sources )[0] : 0;
	}

	/**
	 * Records what items use. The new pairs go in before the old ones go, so a save misses none.
	 *
	 * @param array<int, list<string>> $uses Sources by item.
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

		foreach ( $uses as $item => $sources ) {
			$added[ $item ] = array_diff( $sources, $old[ $item ] ?? array() );

			foreach ( $added[ $item ] as $source ) {
				$pairs[] = Database::prepare( '(%s, %d)', $source, $item );
			}
		}

		foreach ( array_chunk( $pairs, Database::BATCH ) as $batch ) {
			Database::run( 'REPLACE INTO %i (source, item) VALUES ' . implode( ',', $batch ), self::name() );
		}

		foreach ( $old as $item => $sources ) {
			self::forget( $item, array_values( array_diff( $sources, $uses[ $item ] ) ) );
		}

		return $added;
	}

	/**
	 * Forgets sources that an item no longer uses, unless a newer render of it has been stored.
	 *
	 * @param list<string> $sources Keys from `Source`.
	 */
	private static function forget( int $item, array $sources ): void {
		$sql = 'DELETE FROM %i WHERE item = %d AND source IN (%l) AND EXISTS (SELECT 1 FROM %i WHERE id = %d AND bytes = 0)';

		foreach ( array_chunk( $sources, Database::BATCH ) as $batch ) {
			Database::run( $sql, self::name(), $item, $batch, ItemTable::name(), $item );
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Records when each row's JSON was last rendered or found to be current, and what was last found to differ.
 */
final class Checks {

	/**
	 * Gives the time in milliseconds, as the table holds it.
	 */
	public static function now(): int {
		return (int) ( microtime( true ) * 1000 );
	}

	/**
	 * Gives the rendered rows that were last checked before a time, the longest unchecked first.
	 *
	 * @return array<int, Row> By ID.
	 */
	public static function before( int $time, int $limit ): array {
		$where = 'checked_at < %d AND removed = 0 AND bytes > 0 ORDER BY checked_at, id LIMIT %d';

		return ItemTable::select( $where, $time, $limit );
	}

	public static function count_before( int $time ): int {
		$sql = 'SELECT COUNT(*) FROM %i WHERE checked_at < %d AND removed = 0 AND bytes > 0';

		return Database::ids( $sql, ItemTable::name(), $time )[0];
	}

	/**
	 * Records that rows were checked just now.
	 *
	 * @param list<int> $ids        At most a batch of rows.
	 * @param string    $difference A digest of how their JSON differed from a fresh render; '' when it did not.
	 */
	public static function record( array $ids, string $difference = '' ): void {
		$sql = 'UPDATE %i SET checked_at = %d, last_difference = %s WHERE id IN (%l)';

		Database::run( $sql, ItemTable::name(), self::now(), $difference, $ids );
	}

	public static function last_difference( int $id ): string {
		return Database::rows( 'SELECT last_difference FROM %i WHERE id = %d', ItemTable::name(), $id )[0][0] ?? '';
	}
}

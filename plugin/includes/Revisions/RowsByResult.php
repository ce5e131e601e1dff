<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Results\ResultsTable;
use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the live rows of the items table by their results.
 */
final class RowsByResult {

	/**
	 * Gives the rows whose newest render failed, the soonest due for another try first.
	 *
	 * @return list<int>
	 */
	public static function failed( int $limit ): array {
		return self::rendered( "r.retry_at > 0 AND r.failure <> ''", $limit );
	}

	/**
	 * Gives those rows, and the rows that have just lost their pages and are to be checked again.
	 *
	 * @return list<int>
	 */
	public static function to_retry( int $limit ): array {
		return self::rendered( 'r.retry_at > 0', $limit );
	}

	/**
	 * @param list<string> $failures Some of `Failure`'s.
	 * @return list<int> The rows that have one of them.
	 */
	public static function failed_with( array $failures ): array {
		return self::rendered( Database::prepare( 'r.retry_at > 0 AND r.failure IN (%l)', $failures ), PHP_INT_MAX );
	}

	/**
	 * Gives a few items from all over the site, to compare another item with.
	 *
	 * @param int  $except        That other item, or 0.
	 * @param bool $are_published Whether they must have pages now. Otherwise they are only not known to have none.
	 * @return list<int>
	 */
	public static function sample( int $except, bool $are_published, int $limit ): array {
		$which = $are_published
			? "COALESCE(r.kind, 'shown') = 'shown' AND i.rendered IS NOT NULL"
			: "COALESCE(r.kind, 'shown') IN ('shown', 'unchecked')";

		// The remainder of a prime shuffles the IDs, in another way for each item.
		$sql = "SELECT i.id FROM %i i LEFT JOIN %i r ON r.item = i.id
			WHERE i.id > 0 AND i.id NOT IN (%l) AND i.removed = 0 AND $which
			ORDER BY (i.id * 7919 + %d) %% 1009, i.id LIMIT %d";

		$left_out = array( $except, (int) get_option( 'page_on_front' ) );

		return Database::ids( $sql, ItemTable::name(), ResultsTable::name(), $left_out, $except * 101, $limit );
	}

	/**
	 * @return list<int>
	 */
	private static function rendered( string $condition, int $limit ): array {
		$sql = "SELECT i.id FROM %i r JOIN %i i ON i.id = r.item
			WHERE $condition AND i.removed = 0 AND i.bytes > 0 ORDER BY r.retry_at, i.id LIMIT %d";

		return Database::ids( $sql, ResultsTable::name(), ItemTable::name(), $limit );
	}
}

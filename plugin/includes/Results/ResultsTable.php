<?php

declare(strict_types=1);

namespace Chisel\Results;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use Chisel\Support\Text;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the table of items that have no page, have warnings, or failed.
 *
 * A row outlives the item's revisions, so it holds the last known result until the item is rendered again.
 */
final class ResultsTable {

	public static function name(): string {
		global $wpdb;

		return $wpdb->prefix . 'chisel_results';
	}

	/**
	 * Gives one item's result, for a screen or a link. A table that cannot be read must not break those.
	 */
	public static function of( int $id ): Result {
		try {
			return self::find( array( $id ) )[ $id ] ?? new Result();
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );

			return new Result();
		}
	}

	/**
	 * @param array<int> $ids At most a batch of items.
	 * @return array<int, Result> By ID. Plain results are absent.
	 */
	public static function find( array $ids ): array {
		return self::select( 'item IN (%l)', $ids );
	}

	/**
	 * @return array<int, Result> The results of the items that have no page, by ID.
	 */
	public static function without_page(): array {
		return self::select( 'kind <> %s ORDER BY item', ResultKind::Shown->value );
	}

	/**
	 * Gives one page of the public posts that have a result: failures first, then the newest posts.
	 *
	 * @param list<string> $types  The post types that are shown.
	 * @param list<int>    $failed Further posts, which have failed elsewhere.
	 * @return array{list<int>, int} Their IDs, and how many there are in all.
	 */
	public static function page( array $types, array $failed, int $offset, int $limit ): array {
		global $wpdb;

		$has_failed = Database::prepare( 'p.ID IN (%l)', array( 0, ...$failed ) );
		$posts      = Database::prepare(
			"$wpdb->posts p LEFT JOIN %i r ON r.item = p.ID
				WHERE p.post_type IN (%l) AND p.post_status IN (%l) AND (r.item IS NOT NULL OR $has_failed)",
			self::name(),
			$types,
			Visibility::statuses()
		);
		$order      = "(COALESCE(r.failure, '') <> '' OR $has_failed) DESC, p.ID DESC";

		return array(
			Database::ids( "SELECT p.ID FROM $posts ORDER BY $order LIMIT %d OFFSET %d", $limit, $offset ),
			Database::ids( "SELECT COUNT(*) FROM $posts" )[0],
		);
	}

	/**
	 * Gives an SQL condition that holds unless the post is known to have no page.
	 *
	 * @param string $column Holds the post's ID.
	 */
	public static function has_page( string $column ): string {
		$sql = "NOT EXISTS (SELECT 1 FROM %i WHERE item = $column AND kind <> %s)";

		return Database::prepare( $sql, self::name(), ResultKind::Shown->value );
	}

	public static function save( int $id, Result $result ): void {
		if ( $result->is_plain() ) {
			Database::run( 'DELETE FROM %i WHERE item = %d', self::name(), $id );

			return;
		}

		$sql = 'REPLACE INTO %i (item, kind, failure, retry_at, details) VALUES (%d, %s, %s, %d, %s)';

		Database::run(
			$sql,
			self::name(),
			$id,
			$result->kind->value,
			$result->failure,
			$result->retry_at,
			Text::json( $result->details() )
		);
	}

	/**
	 * Sets the time of the next try for all rows that have one of some failures.
	 */
	public static function retry_at( int $time, string ...$failures ): void {
		Database::run( 'UPDATE %i SET retry_at = %d WHERE failure IN (%l)', self::name(), $time, $failures );
		RetrySchedule::run_by( $time );
	}

	/**
	 * Has the rows checked again whose address led WordPress astray, to nothing, or elsewhere.
	 */
	public static function retry_lost_addresses(): void {
		$sql = 'UPDATE %i SET retry_at = %d WHERE kind = %s OR failure = %s OR details LIKE %s OR details LIKE %s';
		$now = time();

		$kinds = array( ResultKind::Redirect->value, Failure::PERMALINK, '%"not_found"%', '%"taken_over"%' );

		if ( Database::run( $sql, self::name(), $now, ...$kinds ) ) {
			RetrySchedule::run_by( $now );
		}
	}

	/**
	 * @return array<int, Result>
	 */
	private static function select( string $where, mixed ...$values ): array {
		$sql     = "SELECT item, kind, retry_at, details FROM %i WHERE $where";
		$results = array();

		foreach ( Database::rows( $sql, self::name(), ...$values ) as list( $id, $kind, $retry_at, $details ) ) {
			$details = (array) json_decode( (string) $details, true );

			$results[ (int) $id ] = Result::from_stored( (string) $kind, (int) $retry_at, $details );
		}

		return $results;
	}
}

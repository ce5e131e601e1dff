<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the table of revisions and stored JSON.
 *
 * The table has one row for each item that is or was public, and one for the site.
 */
final class ItemTable {

	/** The ID of the site's row. */
	public const SITE = 0;

	/** How much JSON one query writes. It is well under `max_allowed_packet`, 1 MB on the oldest hosts. */
	private const WRITE_BYTES = 400 * KB_IN_BYTES;

	public static function name(): string {
		global $wpdb;

		return $wpdb->prefix . 'chisel_items';
	}

	public static function newest_revision(): int {
		return Database::ids( 'SELECT MAX(revision) FROM %i', self::name() )[0];
	}

	/**
	 * The rows of these IDs, by ID.
	 *
	 * @param list<int> $ids Items, or SITE.
	 * @return array<int, Row>
	 */
	public static function find( array $ids ): array {
		$rows = array();

		foreach ( array_chunk( $ids, Database::BATCH ) as $batch ) {
			$rows += self::select( 'id IN (%l)', $batch );
		}

		return $rows;
	}

	/**
	 * Gives the rows of these IDs in the order given, with a blank row for an ID that has none.
	 * A render of a blank row is not stored.
	 *
	 * @param list<int> $ids Items, or SITE.
	 * @return array<int, Row>
	 */
	public static function find_or_blank( array $ids ): array {
		$found = self::find( $ids );
		$rows  = array();

		foreach ( $ids as $id ) {
			$rows[ $id ] = $found[ $id ] ?? new Row( $id, 0 );
		}

		return $rows;
	}

	/**
	 * The rows that follow a cursor, in order, by ID.
	 *
	 * @return array<int, Row>
	 */
	public static function after( Cursor $cursor, int $limit ): array {
		$where = '(revision = %d AND id > %d) OR revision > %d ORDER BY revision, id LIMIT %d';

		return self::select( $where, $cursor->revision, $cursor->id, $cursor->revision, $limit );
	}

	/**
	 * The stored JSON of those rows that have it, by ID.
	 *
	 * @param list<int> $ids At most a page of them.
	 * @return array<int, string>
	 */
	public static function json( array $ids ): array {
		$sql  = 'SELECT id, rendered FROM %i WHERE id IN (%l) AND bytes > 0';
		$rows = $ids ? Database::rows( $sql, self::name(), $ids ) : array();

		$json = array();

		foreach ( $rows as list( $id, $rendered ) ) {
			$json[ (int) $id ] = (string) $rendered;
		}

		return $json;
	}

	/**
	 * Stores JSON, but not in a row whose revision has moved since it was read.
	 *
	 * @param list<array{Row, string}> $renders Each row as it was before rendering, and its JSON.
	 */
	public static function store( array $renders ): void {
		while ( $renders ) {
			$texts = '';
			$sizes = '';
			$rows  = array();

			do {
				list( $row, $json ) = array_shift( $renders );

				$texts .= Database::prepare( ' WHEN %d THEN %s', $row->id, $json );
				$sizes .= sprintf( ' WHEN %d THEN %d', $row->id, strlen( $json ) );
				$rows[] = sprintf( '(id = %d AND revision = %d)', $row->id, $row->revision );
				$bytes  = strlen( $texts ) + strlen( $renders[0][1] ?? '' );
			} while ( $renders && $bytes < self::WRITE_BYTES );

			$table = Database::prepare( '%i', self::name() );
			$set   = "rendered = CASE id $texts END, bytes = CASE id $sizes END";
			$where = implode( ' OR ', $rows );

			Database::run( "UPDATE $table SET $set WHERE removed = 0 AND ($where)" );
		}
	}

	/**
	 * Gives a revision to those of these rows that are live.
	 *
	 * @param list<int> $ids Items, or SITE.
	 */
	public static function touch( int $revision, array $ids ): void {
		$sql = 'UPDATE %i SET revision = %d, bytes = 0, rendered = NULL WHERE id IN (%l) AND removed = 0';

		foreach ( array_chunk( $ids, Database::BATCH ) as $batch ) {
			Database::run( $sql, self::name(), $revision, $batch );
		}
	}

	/**
	 * Gives a live row and a revision to those of these posts that are public.
	 *
	 * The query checks each post's status, here and in `remove()`, because another request may have
	 * saved the post again.
	 *
	 * @param list<string>   $types The post types that are shown.
	 * @param list<int>|null $ids   Null for all posts, and the site.
	 */
	public static function publish( int $revision, array $types, ?array $ids ): void {
		global $wpdb;

		$sql    = 'REPLACE INTO %i (id, revision)
			SELECT ID, %d FROM %i WHERE post_type IN (%l) AND post_status IN (%l)';
		$values = array( self::name(), $revision, $wpdb->posts, $types, Visibility::statuses() );

		if ( null === $ids ) {
			Database::run( $sql, ...$values );
			Database::run( 'REPLACE INTO %i (id, revision) VALUES (%d, %d)', self::name(), self::SITE, $revision );
		}

		foreach ( array_chunk( $ids ?? array(), Database::BATCH ) as $batch ) {
			Database::run( "$sql AND ID IN (%l)", ...$values, ...array( $batch ) );
		}
	}

	/**
	 * Leaves a tombstone for those of these rows whose post is no longer public.
	 *
	 * @param list<string>   $types The post types that are shown.
	 * @param list<int>|null $ids   Null for all rows.
	 */
	public static function remove( int $revision, array $types, ?array $ids ): void {
		global $wpdb;

		$sql    = 'UPDATE %i SET revision = %d, removed = 1, bytes = 0, rendered = NULL
			WHERE id <> %d AND id NOT IN (SELECT ID FROM %i WHERE post_type IN (%l) AND post_status IN (%l))';
		$values = array( self::name(), $revision, self::SITE, $wpdb->posts, $types, Visibility::statuses() );

		if ( null === $ids ) {
			Database::run( $sql, ...$values );
		}

		foreach ( array_chunk( $ids ?? array(), Database::BATCH ) as $batch ) {
			Database::run( "$sql AND id IN (%l)", ...$values, ...array( $batch ) );
		}
	}

	/**
	 * @return array<int, Row>
	 */
	private static function select( string $where, mixed ...$values ): array {
		$sql  = "SELECT id, revision, removed, bytes FROM %i WHERE $where";
		$rows = array();

		foreach ( Database::rows( $sql, self::name(), ...$values ) as $row ) {
			$rows[ (int) $row[0] ] = new Row( (int) $row[0], (int) $row[1], (bool) $row[2], (int) $row[3] );
		}

		return $rows;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the table of revisions and stored JSON.
 *
 * The table has one row for each item that is or was public, and one for the site. Archives have
 * negative IDs. A row with a new revision keeps its old JSON as the last good one, with `bytes` at 0.
 */
final class ItemTable {

	/** The ID of the site's row. */
	public const SITE = 0;

	/** The JSON of a row that has no page. Clients are told that it is deleted. */
	public const NO_PAGE = 'null';

	/** The JSON of a row whose visit failed, and that has no last good JSON. Clients are told nothing. */
	public const UNKNOWN = 'false';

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
		return self::select_json( 'bytes > 0', $ids );
	}

	/**
	 * @param list<int> $ids At most a page of them.
	 * @return array<int, string>
	 */
	private static function select_json( string $condition, array $ids ): array {
		$sql  = "SELECT id, rendered FROM %i WHERE id IN (%l) AND $condition";
		$rows = $ids ? Database::rows( $sql, self::name(), $ids ) : array();

		$json = array();

		foreach ( $rows as list( $id, $rendered ) ) {
			$json[ (int) $id ] = (string) $rendered;
		}

		return $json;
	}

	/**
	 * Gives the JSON that these rows were last stored with, however old, by ID.
	 *
	 * @param list<int> $ids A few.
	 * @return array<int, string>
	 */
	public static function last_json( array $ids ): array {
		return self::select_json( 'rendered IS NOT NULL', $ids );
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
		$sql = 'UPDATE %i SET revision = %d, bytes = 0 WHERE id IN (%l) AND removed = 0';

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
	 * @param list<int>|null $ids   Null for all posts, the site and its archives.
	 */
	public static function publish( int $revision, array $types, ?array $ids ): void {
		global $wpdb;

		$insert = Database::prepare(
			'INSERT INTO %i (id, revision) SELECT ID, %d FROM %i WHERE post_type IN (%l) AND post_status IN (%l)',
			self::name(),
			$revision,
			$wpdb->posts,
			$types,
			Visibility::statuses()
		);
		$update = "ON DUPLICATE KEY UPDATE revision = $revision, removed = 0, bytes = 0";

		if ( null === $ids ) {
			Database::run( "$insert $update" );
			Database::run(
				'UPDATE %i SET revision = %d, bytes = 0 WHERE id < 0 AND removed = 0',
				self::name(),
				$revision
			);
			self::add( $revision, array( self::SITE ) );
		}

		foreach ( array_chunk( $ids ?? array(), Database::BATCH ) as $batch ) {
			Database::run( "$insert AND ID IN (%l) $update", $batch );
		}
	}

	/**
	 * Gives a live row and a revision to the site, or to archives.
	 *
	 * @param list<int> $ids No posts.
	 */
	public static function add( int $revision, array $ids ): void {
		foreach ( array_chunk( $ids, Database::BATCH ) as $batch ) {
			$rows = implode( ',', array_map( static fn ( int $id ): string => "($id, $revision)", $batch ) );

			Database::run( "REPLACE INTO %i (id, revision) VALUES $rows", self::name() );
		}
	}

	/**
	 * Gives a query for the IDs of the rows that were rendered, and have no page. No Item is as short as their JSON.
	 */
	public static function without_page_sql(): string {
		return Database::prepare(
			'SELECT id FROM %i WHERE bytes BETWEEN 1 AND %d',
			self::name(),
			strlen( self::UNKNOWN )
		);
	}

	/**
	 * Whether the site, or an archive, has a revision beyond this one.
	 */
	public static function has_site_moved( int $revision ): bool {
		return (bool) Database::ids(
			'SELECT id FROM %i WHERE revision > %d AND id <= 0 LIMIT 1',
			self::name(),
			$revision
		);
	}

	/**
	 * @return list<int> The live rows of archives.
	 */
	public static function archives(): array {
		return Database::ids( 'SELECT id FROM %i WHERE id < 0 AND removed = 0', self::name() );
	}

	/**
	 * Leaves a tombstone for those of these rows whose post is no longer public.
	 *
	 * @param list<string>   $types The post types that are shown.
	 * @param list<int>|null $ids   Posts, or archives. Null for all posts.
	 */
	public static function remove( int $revision, array $types, ?array $ids ): void {
		global $wpdb;

		$sql    = 'UPDATE %i SET revision = %d, removed = 1, bytes = 0, rendered = NULL
			WHERE id <> %d AND id NOT IN (SELECT ID FROM %i WHERE post_type IN (%l) AND post_status IN (%l))';
		$values = array( self::name(), $revision, self::SITE, $wpdb->posts, $types, Visibility::statuses() );

		if ( null === $ids ) {
			Database::run( "$sql AND id > 0", ...$values );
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

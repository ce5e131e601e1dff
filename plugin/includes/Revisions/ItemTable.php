<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\Text;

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

	/** The JSON of a row whose render failed, and that has no last good JSON. Clients are told nothing. */
	public const UNKNOWN = 'false';

	/** The columns that a new revision clears. */
	private const UNRENDERED = "bytes = 0, render_began = 0, render_step = 0, last_difference = ''";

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
	 * @param list<array{Row, string, string}> $renders Each row as it was before rendering, its JSON, and the digest
	 *                                                  of its post.
	 * @param Cursor                           $cursor  The clock before the rows were read.
	 */
	public static function store( array $renders, Cursor $cursor ): void {
		$common = Database::prepare(
			'rendered_cursor = %s, checked_at = %d, render_began = 0, render_step = 0',
			(string) $cursor,
			Checks::now()
		);

		while ( $renders ) {
			$texts   = '';
			$sizes   = '';
			$digests = '';
			$rows    = array();

			do {
				list( $row, $json, $digest ) = array_shift( $renders );

				$texts   .= Database::prepare( ' WHEN %d THEN %s', $row->id, $json );
				$sizes   .= sprintf( ' WHEN %d THEN %d', $row->id, strlen( $json ) );
				$digests .= sprintf( " WHEN %d THEN '%s'", $row->id, $digest );
				$rows[]   = sprintf( '(id = %d AND revision = %d)', $row->id, $row->revision );
				$bytes    = strlen( $texts ) + strlen( $renders[0][1] ?? '' );
			} while ( $renders && $bytes < self::WRITE_BYTES );

			$table = Database::prepare( '%i', self::name() );
			$set   = "rendered = CASE id $texts END, bytes = CASE id $sizes END, post_digest = CASE id $digests END";
			$where = implode( ' OR ', $rows );

			Database::run( "UPDATE $table SET $set, $common WHERE removed = 0 AND ($where)" );
		}
	}

	/**
	 * Gives a revision to those of these rows that are live.
	 *
	 * @param list<int> $ids Items, or SITE.
	 */
	public static function touch( int $revision, array $ids ): void {
		$sql = 'UPDATE %i SET revision = %d, ' . self::UNRENDERED . ' WHERE id IN (%l) AND removed = 0';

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
		$update = "ON DUPLICATE KEY UPDATE revision = $revision, removed = 0, " . self::UNRENDERED;

		if ( null === $ids ) {
			Database::run( "$insert $update" );
			Database::run(
				'UPDATE %i SET revision = %d, ' . self::UNRENDERED . ' WHERE id < 0 AND removed = 0',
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
	 * Gives a live row and a revision to the site, or to archives. A row keeps its last good JSON.
	 *
	 * @param list<int> $ids No posts.
	 */
	public static function add( int $revision, array $ids ): void {
		foreach ( array_chunk( $ids, Database::BATCH ) as $batch ) {
			$rows = implode( ',', array_map( static fn ( int $id ): string => "($id, $revision)", $batch ) );

			$update = "ON DUPLICATE KEY UPDATE revision = $revision, removed = 0, " . self::UNRENDERED;

			Database::run( "INSERT INTO %i (id, revision) VALUES $rows $update", self::name() );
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
	 * Whether the JSON of any item is stored, however old.
	 */
	public static function has_any_item(): bool {
		$sql = 'SELECT id FROM %i WHERE id > 0 AND LENGTH(rendered) > %d LIMIT 1';

		return (bool) Database::ids( $sql, self::name(), strlen( self::UNKNOWN ) );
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
	 * Gives the rendered items that may have a block. It reads every row, so it is only for a change of settings.
	 *
	 * @return list<int>
	 */
	public static function with_block( string $name ): array {
		$sql = 'SELECT id FROM %i WHERE id > 0 AND removed = 0 AND rendered LIKE %s';

		return Database::ids( $sql, self::name(), '%' . Text::json( $name ) . '%' );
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
	 * @param list<string>   $types         The post types that are shown.
	 * @param list<int>|null $ids           Posts, or archives. Null for all posts.
	 * @param bool           $keeps_missing Whether, of all posts, the live rows of those that are missing stay.
	 */
	public static function remove( int $revision, array $types, ?array $ids, bool $keeps_missing = false ): void {
		global $wpdb;

		$sql    = 'UPDATE %i SET revision = %d, removed = 1, bytes = 0, rendered = NULL
			WHERE id <> %d AND id NOT IN (SELECT ID FROM %i WHERE post_type IN (%l) AND post_status IN (%l))';
		$values = array( self::name(), $revision, self::SITE, $wpdb->posts, $types, Visibility::statuses() );

		if ( null === $ids ) {
			$unless_missing = $keeps_missing ? "AND (removed = 1 OR id IN (SELECT ID FROM $wpdb->posts))" : '';

			Database::run( "$sql AND id > 0 $unless_missing", ...$values );
		}

		foreach ( array_chunk( $ids ?? array(), Database::BATCH ) as $batch ) {
			Database::run( "$sql AND id IN (%l)", ...$values, ...array( $batch ) );
		}
	}

	/**
	 * Gives the rows that meet an SQL condition, by ID.
	 *
	 * @return array<int, Row>
	 */
	public static function select( string $where, mixed ...$values ): array {
		$sql  = "SELECT id, revision, removed, bytes, post_digest FROM %i WHERE $where";
		$rows = array();

		foreach ( Database::rows( $sql, self::name(), ...$values ) as $row ) {
			$id          = (int) $row[0];
			$rows[ $id ] = new Row( $id, (int) $row[1], (bool) $row[2], (int) $row[3], (string) $row[4] );
		}

		return $rows;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Results\ResultsTable;
use Chisel\Support\Database;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Declares the plugin's tables, and creates or migrates them.
 *
 * To change a table, edit its definition and raise `VERSION`. Each site then runs `install()` on its
 * next request. `dbDelta()` adds and alters columns and keys, and keeps the rows, so clients keep
 * their cursors. It drops nothing.
 */
final class Tables {

	/** The format of the tables, and of the meta that holds former paths. */
	public const VERSION = 4;

	/**
	 * @return list<string> The current site's tables.
	 */
	public static function names(): array {
		return array_keys( self::definitions() );
	}

	/**
	 * Brings the tables to their definitions, from any earlier format or from nothing.
	 *
	 * @throws RuntimeException When the database refuses.
	 */
	public static function install(): void {
		global $wpdb;

		require_once ABSPATH . 'wp-admin/includes/upgrade.php';

		foreach ( self::definitions() as $table => $lines ) {
			$suppressed = $wpdb->suppress_errors();

			dbDelta( "CREATE TABLE $table (\n" . implode( ",\n", $lines ) . "\n)" );
			$wpdb->suppress_errors( $suppressed );

			// dbDelta() reports no failure, so a query shows that every column is there.
			$columns = preg_filter( '/^([a-z_]+) .*/', '$1', $lines );

			Database::run( 'SELECT ' . implode( ', ', $columns ) . ' FROM %i LIMIT 1', $table );
		}
	}

	/**
	 * Whether the database says that a table is absent. False when the database cannot say.
	 */
	public static function is_any_missing(): bool {
		global $wpdb;

		foreach ( self::names() as $table ) {
			// phpcs:ignore WordPress.DB.DirectDatabaseQuery
			$found = $wpdb->get_var( $wpdb->prepare( 'SHOW TABLES LIKE %s', $wpdb->esc_like( $table ) ) );

			if ( ! $found && '' === $wpdb->last_error ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * @return array<string, list<string>> Each table's columns and keys, spelled as `dbDelta()` needs.
	 */
	private static function definitions(): array {
		return array(
			ItemTable::name()       => array(
				'id bigint(20) NOT NULL',
				'revision bigint(20) unsigned NOT NULL',
				'removed tinyint(1) NOT NULL DEFAULT 0',
				'bytes int(10) unsigned NOT NULL DEFAULT 0',
				'rendered longtext',
				"post_digest varchar(32) NOT NULL DEFAULT ''",
				"rendered_cursor varchar(64) NOT NULL DEFAULT ''",
				'render_began bigint(20) unsigned NOT NULL DEFAULT 0',
				'render_step tinyint(1) NOT NULL DEFAULT 0',
				'checked_at bigint(20) unsigned NOT NULL DEFAULT 0',
				"last_difference varchar(32) NOT NULL DEFAULT ''",
				'PRIMARY KEY  (id)',
				'KEY revision (revision,id,removed,bytes)',
				'KEY unrendered (bytes,removed)',
				'KEY checked_at (checked_at)',
			),
			UsesTable::name()       => array(
				'source varchar(64) NOT NULL',
				'item bigint(20) NOT NULL',
				'PRIMARY KEY  (source,item)',
				'KEY item (item)',
			),
			ResultsTable::name()    => array(
				'item bigint(20) NOT NULL',
				'kind varchar(16) NOT NULL',
				"failure varchar(16) NOT NULL DEFAULT ''",
				'retry_at bigint(20) unsigned NOT NULL DEFAULT 0',
				'details longtext',
				'PRIMARY KEY  (item)',
				'KEY retry_at (retry_at)',
			),
			StylesheetTable::name() => array(
				'hash varchar(32) NOT NULL',
				'css longtext',
				'PRIMARY KEY  (hash)',
			),
		);
	}
}

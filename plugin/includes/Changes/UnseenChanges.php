<?php

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Revisions\Clock;
use Chisel\Revisions\Cursor;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Revisions\WipeGuard;
use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the changes that fired no hook and can be seen without rendering, and gives them revisions.
 */
final class UnseenChanges {

	public function __construct( private readonly Revisions $revisions, private readonly ChangeTracker $tracker ) {}

	/**
	 * Has everything rendered again if WordPress's tables were restored and Chisel's were not, or if
	 * the posts that `WipeGuard` missed are back or given up.
	 *
	 * @return bool Whether that was so.
	 */
	public function check_database(): bool {
		if ( WipeGuard::kept() && ! WipeGuard::check() ) {
			WipeGuard::release();
		} elseif ( self::is_json_from_lost_time() ) {
			ErrorLog::write( 'Chisel found that the database was restored without its tables, and renders all anew.' );
		} else {
			return false;
		}

		$this->touch_all();

		return true;
	}

	/**
	 * Deals with a table that has no row at the clock's revision. Either a replica lags, and then nothing
	 * is to be done, or the table is older than WordPress's.
	 *
	 * @return bool Whether the table was older, and has been filled again.
	 */
	public function check_table( int $head ): bool {
		// Only a write is sure to reach the primary database.
		$sql = 'UPDATE %i SET checked_at = checked_at + 1 WHERE revision >= %d LIMIT 1';

		if ( Database::run( $sql, ItemTable::name(), $head ) ) {
			return false;
		}

		$this->touch_all();

		return true;
	}

	/**
	 * Gives a revision to each of these rows whose post differs from the one that its JSON was rendered from.
	 *
	 * @param array<int, Row> $rows By ID.
	 * @return list<int> Those that got one.
	 */
	public function check_posts( array $rows ): array {
		global $wpdb;

		$ids     = array_filter( array_keys( $rows ), static fn ( int $id ): bool => $id > 0 && $rows[ $id ]->bytes );
		$changed = array();

		if ( ! $ids ) {
			return array();
		}

		// The posts are read past the object cache, which SQL by hand does not clear.
		Database::run( "SELECT * FROM $wpdb->posts WHERE ID IN (%l)", $ids );

		foreach ( $wpdb->last_result as $fields ) {
			$post = new WP_Post( (object) sanitize_post( $fields, 'raw' ) );

			if ( PendingChanges::digest( $post ) !== $rows[ $post->ID ]->post_digest ) {
				$changed[] = $post->ID;
			}
		}

		$this->note( $changed );

		return $changed;
	}

	/**
	 * Gives a revision to public posts that have no live row, and to live rows that have no public post.
	 *
	 * @return int How many there were.
	 */
	public function check_rows(): int {
		global $wpdb;

		$is_public = Database::prepare(
			'p.post_type IN (%l) AND p.post_status IN (%l)',
			$this->revisions->setup->types(),
			Visibility::statuses()
		);

		$unlisted = "SELECT p.ID FROM $wpdb->posts p LEFT JOIN %i i ON i.id = p.ID AND i.removed = 0
			WHERE $is_public AND i.id IS NULL";
		$gone     = WipeGuard::check() ? "NOT ($is_public)" : "p.ID IS NULL OR NOT ($is_public)";
		$orphans  = "SELECT i.id FROM %i i LEFT JOIN $wpdb->posts p ON p.ID = i.id
			WHERE i.id > 0 AND i.removed = 0 AND ($gone)";

		$ids = array(
			...Database::ids( $unlisted, ItemTable::name() ),
			...Database::ids( $orphans, ItemTable::name() ),
		);

		$this->note( $ids );

		return count( $ids );
	}

	/**
	 * @param list<int> $ids Posts that were changed by SQL.
	 */
	private function note( array $ids ): void {
		if ( ! $ids ) {
			return;
		}

		wp_cache_delete_multiple( $ids, 'posts' );
		wp_cache_set_posts_last_changed();

		$this->tracker->pending()->suspects += array_fill_keys( $ids, 'unseen' );
		$this->tracker->apply();
	}

	private function touch_all(): void {
		$this->revisions->touch_all();
		$this->tracker->announce( array() );
	}

	/**
	 * Whether the newest JSON was rendered at a reading of the clock that the clock no longer knows.
	 */
	private static function is_json_from_lost_time(): bool {
		$sql    = 'SELECT rendered_cursor FROM %i WHERE bytes > 0 ORDER BY revision DESC LIMIT 1';
		$cursor = Cursor::parse( Database::rows( $sql, ItemTable::name() )[0][0] ?? '' );
		$clock  = Clock::read();

		return $cursor && ! $clock->knows( $cursor ) && $clock->is_latest();
	}
}

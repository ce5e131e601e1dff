<?php

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Results\ResultsTable;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\UsesTable;
use Chisel\Settings\Visibility;
use Chisel\Site\Archive;
use Chisel\Site\Terms;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the affected rows that the uses table does not know of.
 *
 * WordPress's tables say which items have a term or an author. Items that have not been rendered
 * have recorded no uses, so their text is searched.
 */
final class Dependents {

	/** Past this many attachments and patterns, touching the unrendered items is cheaper than searching. */
	private const MAX_SEARCHES = 20;

	public function __construct( private readonly Visibility $visibility, private readonly Terms $terms ) {}

	/**
	 * @param PendingChanges $pending  A request's changes.
	 * @param list<int>      $items    The items among its posts.
	 * @param list<int>      $relinked Those of them whose link changed.
	 * @return list<int>
	 */
	public function of( PendingChanges $pending, array $items, array $relinked ): array {
		global $wpdb;

		$terms = "$wpdb->term_relationships r ON r.object_id = i.id
			JOIN $wpdb->term_taxonomy t ON t.term_taxonomy_id = r.term_taxonomy_id";

		$ids = array_merge(
			self::live( $terms, 't.term_id', array_keys( $pending->terms ) ),
			self::live( "$wpdb->posts p ON p.ID = i.id", 'p.post_author', array_keys( $pending->authors ) )
		);

		// These items' paths may hold the slug that changed, and other items and the site may link to them.
		foreach ( $ids as $id ) {
			$pending->alter( Dependency::post( $id ), Dependency::link( $id ) );
		}

		$ids      = array_merge( $ids, self::unrendered_holding( array_keys( array_filter( $pending->parts ) ) ) );
		$ids      = array_merge( $ids, $pending->redirects ? array_keys( ResultsTable::without_page() ) : array() );
		$ids      = array_merge( $ids, ...array_map( ItemTable::with_block( ... ), $pending->blocks ) );
		$assigned = array_merge( ...array_values( array_intersect_key( $pending->assigned, array_flip( $items ) ) ) );

		if ( $pending->site || ( ( $ids || $relinked || $assigned ) && $this->reaches_site( $relinked, $assigned ) ) ) {
			$ids[] = ItemTable::SITE;
		}

		$commented = self::live( "$wpdb->posts p ON p.ID = i.id", 'p.ID', array_keys( $pending->commented ) );

		return array_values( array_unique( array_merge( $ids, $commented ) ) );
	}

	/**
	 * Whether a term or an author has gained a first item or lost the last. A site that is yet to be rendered
	 * may be being rendered now, so it is always reached.
	 *
	 * @param list<int> $posts    Items that may have come or gone.
	 * @param list<int> $assigned Term taxonomy IDs that items gained or lost.
	 */
	private function reaches_site( array $posts, array $assigned ): bool {
		global $wpdb;

		$site = ItemTable::find( array( ItemTable::SITE ) )[ ItemTable::SITE ] ?? null;

		if ( ! $site?->bytes || count( $posts ) + count( $assigned ) > Database::BATCH ) {
			return true;
		}

		// Archives have rows only where they are visited.
		$archives = $posts ? ItemTable::archives() : array();

		if ( $archives && Archive::have_authors_changed( $archives ) ) {
			return true;
		}

		$sql   = "SELECT term_taxonomy_id FROM $wpdb->term_relationships WHERE object_id IN (%l)";
		$held  = Database::ids( $sql, $posts );
		$terms = Database::ids(
			"SELECT term_id FROM $wpdb->term_taxonomy WHERE term_taxonomy_id IN (%l) AND taxonomy IN (%l)",
			array_unique( array_merge( $held, $assigned ) ),
			array_keys( $this->visibility->taxonomies() )
		);

		$used   = $terms ? $this->terms->used( $terms ) : array();
		$unused = array_diff( $terms, $used );

		return self::count_listed( $used ) < count( $used ) || self::count_listed( $unused ) > 0;
	}

	/**
	 * How many of these terms the site listed when it was rendered.
	 *
	 * @param array<int> $terms Their IDs.
	 */
	private static function count_listed( array $terms ): int {
		return UsesTable::count( ItemTable::SITE, array_map( Dependency::term( ... ), array_values( $terms ) ) );
	}

	/**
	 * @param string    $join   What to join the items table, `i`, with.
	 * @param string    $column A column of that.
	 * @param list<int> $values What it may hold.
	 * @return list<int>
	 */
	private static function live( string $join, string $column, array $values ): array {
		$sql = "SELECT i.id FROM %i i JOIN $join WHERE i.removed = 0 AND i.id > 0 AND $column IN (%l)";
		$ids = array();

		foreach ( array_chunk( $values, Database::BATCH ) as $batch ) {
			$ids[] = Database::ids( $sql, ItemTable::name(), $batch );
		}

		return array_merge( ...$ids );
	}

	/**
	 * @param list<int> $parts Attachments and synced patterns.
	 * @return list<int>
	 */
	private static function unrendered_holding( array $parts ): array {
		global $wpdb;

		// A client reads rows in order, so only the first unrendered ones can be rendering right now. Later
		// ones will be rendered from whatever is saved by then.
		$sql        = 'SELECT id FROM %i WHERE bytes = 0 AND removed = 0 AND id > 0 ORDER BY revision, id LIMIT %d';
		$unrendered = $parts ? Database::ids( $sql, ItemTable::name(), Database::BATCH ) : array();

		if ( ! $unrendered ) {
			return array();
		}

		$new = $parts;

		// Patterns can hold images, and other patterns.
		while ( $new ) {
			if ( count( $parts ) > self::MAX_SEARCHES ) {
				return $unrendered;
			}

			$patterns = Database::ids(
				"SELECT ID FROM $wpdb->posts WHERE post_type = 'wp_block' AND " . self::holds( $new )
			);
			$new      = array_diff( $patterns, $parts );
			$parts    = array_merge( $parts, $new );
		}

		$featured = "$wpdb->postmeta m ON m.post_id = i.id AND i.bytes = 0 AND m.meta_key = '_thumbnail_id'";

		return array_merge(
			Database::ids( "SELECT ID FROM $wpdb->posts WHERE ID IN (%l) AND " . self::holds( $parts ), $unrendered ),
			self::live( $featured, 'm.meta_value', $parts )
		);
	}

	/**
	 * Gives an SQL condition that holds when a post's content refers to one of these attachments or patterns.
	 *
	 * @param array<int> $parts Attachments and synced patterns.
	 */
	private static function holds( array $parts ): string {
		$like       = static fn ( string $text ): string => Database::prepare( 'post_content LIKE %s', "%$text%" );
		$conditions = array();

		foreach ( $parts as $id ) {
			$spellings = array(
				"wp-image-$id\"",
				"wp-image-$id ",
				"\"id\":$id,",
				"\"id\":$id}",
				"\"ref\":$id,",
				"\"ref\":$id}",
			);

			// The bare number rules most posts out in one pass.
			$conditions[] = sprintf(
				'(%s AND (%s))',
				$like( (string) $id ),
				implode( ' OR ', array_map( $like, $spellings ) )
			);
		}

		return '(' . implode( ' OR ', $conditions ) . ')';
	}
}

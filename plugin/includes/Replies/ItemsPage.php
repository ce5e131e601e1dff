<?php

declare(strict_types=1);

namespace Chisel\Replies;

use Chisel\Revisions\Clock;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\StylesheetTable;
use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the reply of the `get_items` route.
 *
 * It lists posts with SQL, because a `WP_Query` would depend on who asks, and on plugins' filters.
 */
final class ItemsPage {

	public function __construct( private readonly StoredJson $stored ) {}

	/**
	 * @param list<string> $types Post types that are shown.
	 * @param int|null     $id    Only this item.
	 * @return string|null JSON. Null when not all of it could be rendered in this request.
	 */
	public function json( array $types, ?int $id, int $page, int $per_page ): ?string {
		global $wpdb;

		$posts  = Database::prepare(
			"$wpdb->posts WHERE post_type IN (%l) AND post_status IN (%l)",
			$types,
			Visibility::statuses()
		);
		$posts .= $id ? " AND ID = $id" : '';
		$posts .= ' AND ID NOT IN (' . ItemTable::without_page_sql() . ')';
		$offset = ( $page - 1 ) * $per_page;

		$clock = Clock::read();
		$total = Database::ids( "SELECT COUNT(*) FROM $posts" )[0];
		$ids   = Database::ids(
			"SELECT ID FROM $posts ORDER BY post_date DESC, ID DESC LIMIT %d OFFSET %d",
			$per_page,
			$offset
		);

		// A post whose save has not ended has no live row yet. It is rendered, and not stored.
		$json = $this->stored->read( ItemTable::find_or_blank( $ids ), $clock->cursor() );

		if ( count( $json ) < count( $ids ) ) {
			return null;
		}

		$shown = array_diff( $json, array( ItemTable::NO_PAGE, ItemTable::UNKNOWN ) );
		$order = array_values( array_intersect( $ids, array_keys( $shown ) ) );

		// Some rows have turned out to have no page, so others move up to fill this one.
		if ( count( $order ) < count( $ids ) && Database::ids( "SELECT COUNT(*) FROM $posts" )[0] < $total ) {
			return null;
		}

		return sprintf(
			'{"items":{%s},"order":%s,"totalItems":%d,"totalPages":%d%s}',
			implode( ',', array_map( static fn ( int $post ): string => "\"$post\":$json[$post]", $order ) ),
			Text::json( $order ),
			$total,
			(int) ceil( $total / $per_page ),
			StylesheetTable::reply_key( $shown )
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Replies;

use Chisel\Changes\UnseenChanges;
use Chisel\Revisions\Clock;
use Chisel\Revisions\Cursor;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Revisions\Setup;
use Chisel\Revisions\StylesheetTable;
use Chisel\Revisions\WipeGuard;
use Chisel\Support\Text;
use Chisel\Sweep\Retries;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the reply of the `changes` route.
 *
 * A first sync and a later one are the same query: the rows that follow a cursor.
 */
final class ChangesPage {

	private bool $is_lagging = false;

	public function __construct(
		private readonly StoredJson $stored,
		private readonly Retries $retries,
		private readonly UnseenChanges $unseen,
		private readonly Setup $setup
	) {}

	/**
	 * Gives the seconds that a client should wait after a reply that was put off.
	 */
	public function wait(): int {
		return max( (int) $this->is_lagging, $this->stored->wait() );
	}

	/**
	 * @param string $since A cursor, or '' for everything.
	 * @param int    $limit The most rows to give.
	 * @return string|null JSON. Null when nothing could be rendered in this request, or a replica lags.
	 */
	public function json( string $since, int $limit ): ?string {
		$clock    = Clock::read();
		$given    = Cursor::parse( $since );
		$is_first = ! $given || ! $clock->knows( $given );
		$from     = $is_first ? $clock->cursor()->at( 0, 0 ) : $given;
		$rows     = ItemTable::after( $from, $limit + 2 );
		$first    = reset( $rows );

		// A restore leaves rows beyond any cursor, so a sync that finds none is spared the check.
		if ( ( $rows || WipeGuard::kept() ) && $this->unseen->check_database() ) {
			return $this->json( $since, $limit );
		}

		// Some row has the clock's revision. A reply that ended short of that row would pass changes over.
		$is_short = count( $rows ) < $limit + 2 && ( $rows ? end( $rows ) : $from )->revision < $clock->head();

		if ( $is_short && $this->unseen->check_table( $clock->head() ) ) {
			return $this->json( $since, $limit );
		}

		$this->is_lagging = $is_short || ( $given && $clock->is_before( $given ) && ! $clock->is_latest() );

		if ( $this->is_lagging ) {
			return null;
		}

		if ( $first && $first->revision > $clock->head() ) {
			Clock::await( $first->revision );

			return $this->json( $since, $limit );
		}

		if ( ! $rows && $this->retries->run_if_due() ) {
			return $this->json( $since, $limit );
		}

		$page = self::fitting( $rows, $clock->head(), $limit );
		$site = $is_first ? ItemTable::find_or_blank( array( ItemTable::SITE ) ) : array();
		$live = array_filter( $site + $page, static fn ( Row $row ): bool => ! $row->removed );
		$json = $this->stored->read( $live, $clock->cursor() );

		$read = array();
		$last = null;

		foreach ( $page as $id => $row ) {
			if ( ! $row->removed && ! isset( $json[ $id ] ) ) {
				break;
			}

			$read[ $id ] = $json[ $id ] ?? ItemTable::NO_PAGE;
			$last        = $row;
		}

		if ( ( $page && ! $last ) || ( $is_first && ! isset( $json[ ItemTable::SITE ] ) ) ) {
			return null;
		}

		// A render that finds an item withheld, here or in another request, gives the site a new revision. No
		// webhook tells of that, so this sync must go on to read it.
		$has_rendered = in_array( 0, array_column( $live, 'bytes' ), true );

		$more = $last && (
			array_key_last( $rows ) !== $last->id || ( $has_rendered && ItemTable::has_site_moved( $clock->head() ) )
		);

		$cursor = $more ? $clock->cursor()->at( $last->revision, $last->id ) : $clock->cursor();

		$has_site = isset( $json[ ItemTable::SITE ] )
			&& ( $is_first || $cursor->has_passed( $page[ ItemTable::SITE ]->revision, ItemTable::SITE ) );

		return sprintf(
			'{"cursor":"%s","more":%s,"reset":%s,%s%s%s}',
			$cursor,
			Text::json( $more ),
			Text::json( $is_first && '' !== $since ),
			self::content( $read, $is_first ),
			$has_site ? ',"site":' . $json[ ItemTable::SITE ] : '',
			$more ? '' : ReplyNotes::json( $this->setup )
		);
	}

	/**
	 * Gives the keys of the reply that hold items and archives.
	 *
	 * @param array<int, string> $read     The JSON of the rows, by ID.
	 * @param bool               $is_first Whether the client holds nothing, and so has nothing to delete.
	 */
	private static function content( array $read, bool $is_first ): string {
		$items    = array();
		$deleted  = array();
		$archives = array();

		foreach ( $read as $id => $json ) {
			$is_gone = ItemTable::NO_PAGE === $json;

			if ( ItemTable::SITE === $id || ItemTable::UNKNOWN === $json || ( $is_gone && $is_first ) ) {
				continue;
			}

			if ( $id < 0 ) {
				$archives[] = sprintf( '"%d":%s', -$id, $json );
			} elseif ( $is_gone ) {
				$deleted[] = $id;
			} else {
				$items[] = $json;
			}
		}

		return sprintf(
			'"items":[%s],"deleted":%s%s%s',
			implode( ',', $items ),
			Text::json( $deleted ),
			StylesheetTable::reply_key( $items ),
			$archives ? ',"archives":{' . implode( ',', $archives ) . '}' : ''
		);
	}

	/**
	 * The first rows, as far as the clock, the limit and the size of a reply allow.
	 *
	 * @param array<int, Row> $rows In order.
	 * @return array<int, Row>
	 */
	private static function fitting( array $rows, int $head, int $limit ): array {
		$page  = array();
		$bytes = 0;

		foreach ( $rows as $id => $row ) {
			// The site's row does not count towards the limit.
			if ( ItemTable::SITE !== $id ) {
				--$limit;
			}

			if ( $row->revision > $head || $bytes > StoredJson::MAX_BYTES || $limit < 0 ) {
				break;
			}

			$page[ $id ] = $row;
			$bytes      += $row->bytes;
		}

		return $page;
	}
}

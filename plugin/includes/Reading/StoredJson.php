<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Changes\Recorder;
use Chisel\Items\ItemCaches;
use Chisel\Items\ItemRules;
use Chisel\Render\AnonymousRequest;
use Chisel\Render\Trace;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Settings\Visibility;
use Chisel\Site\Archive;
use Chisel\Support\Memory;
use Chisel\Urls\Paths;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\VisitRequests;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the JSON of rows, and has the rows that have none rendered or visited.
 *
 * Stored JSON is passed on as text, and never decoded.
 */
final class StoredJson {

	/** How much one request renders, in JSON and in seconds. */
	public const MAX_BYTES    = 8 * MB_IN_BYTES;
	private const MAX_SECONDS = 8;

	/** How many posts are loaded, and stored, together. */
	private const BATCH = 100;

	private bool $has_died = false;

	private bool $was_locked_out = false;

	public function __construct(
		private readonly Revisions $revisions,
		private readonly Recorder $recorder,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly AnonymousRequest $anonymous,
		private readonly VisitPolicy $policy,
		private readonly DirectRows $direct,
		private readonly VisitedRows $visited
	) {}

	/**
	 * @param array<int, Row> $rows By ID, in the order in which to render them.
	 * @param int             $head The clock before they were read.
	 * @return array<int, string> By ID, with `ItemTable`'s constants for rows that have no page. Rows that were not
	 *                            reached are absent.
	 */
	public function read( array $rows, int $head ): array {
		$rendered = array_filter( $rows, static fn ( Row $row ): bool => $row->bytes > 0 );
		$json     = ItemTable::json( array_keys( $rendered ) );
		$missing  = array_diff_key( $rows, $json );

		$this->was_locked_out = false;

		if ( ! $missing || $this->has_died || $this->revisions->setup->is_behind() ) {
			return $json;
		}

		$writer = new JsonWriter( $this->revisions, $this->recorder, $head );

		$this->anonymous->run( fn () => $this->render( $missing, $writer ) );

		return $json + $writer->json();
	}

	/**
	 * Whether the last read stopped because another request was making visits.
	 */
	public function was_locked_out(): bool {
		return $this->was_locked_out;
	}

	/**
	 * Whether an item's direct render has begun and not ended.
	 */
	public function is_rendering(): bool {
		return $this->direct->is_rendering();
	}

	/**
	 * Call this when the request has died in such a render. Nothing more is rendered in this request.
	 */
	public function recover(): void {
		$this->has_died = true;

		$this->direct->recover();
	}

	/**
	 * @param array<int, Row> $rows By ID.
	 */
	private function render( array $rows, JsonWriter $writer ): void {
		$allowed  = (int) ini_get( 'max_execution_time' ) ?: INF;
		$deadline = microtime( true ) + min( self::MAX_SECONDS, $allowed / 3 );
		$is_over  = static fn (): bool => $writer->bytes() > self::MAX_BYTES
			|| microtime( true ) > $deadline
			|| Memory::is_low();

		foreach ( array_chunk( $rows, self::BATCH, true ) as $batch ) {
			// Whatever was loaded before the rows were read may be older than their revisions.
			Memory::release();
			ItemCaches::prime( array_filter( array_keys( $batch ), static fn ( int $id ): bool => $id > 0 ) );

			$writer->refresh( array_keys( $batch ) );

			$can_go_on = $this->render_batch( $batch, $writer, $is_over );

			$writer->save();

			if ( ! $can_go_on ) {
				return;
			}
		}
	}

	/**
	 * @param array<int, Row>  $batch   By ID.
	 * @param callable(): bool $is_over Whether this request has done its share.
	 * @return bool Whether the request may render more.
	 */
	private function render_batch( array $batch, JsonWriter $writer, callable $is_over ): bool {
		$pages = array();

		foreach ( $batch as $id => $row ) {
			$trace   = new Trace( $id );
			$subject = $this->render_unless_visited( $row, $trace, $writer );

			if ( $subject ) {
				$pages[ $id ] = array( $row, $subject, $trace );
			}

			$is_last = array_key_last( $batch ) === $id || ( ItemTable::SITE !== $id && $is_over() );

			if ( $pages && ( $is_last || count( $pages ) === VisitRequests::AT_ONCE ) ) {
				$this->was_locked_out = ! $this->visited->render( $pages, $writer );

				if ( $this->was_locked_out ) {
					return false;
				}

				$pages = array();
			}

			if ( ItemTable::SITE !== $id && ! $pages && $is_over() ) {
				return false;
			}
		}

		return true;
	}

	/**
	 * Renders a row in this request, or gives what to visit for it.
	 */
	private function render_unless_visited( Row $row, Trace $trace, JsonWriter $writer ): WP_Post|Archive|null {
		if ( ItemTable::SITE === $row->id ) {
			$this->direct->render_site( $row, $writer );

			return null;
		}

		$subject = $row->id < 0 ? Archive::find( $row->id, $this->paths ) : $this->visibility->item( $row->id );

		if ( ! $subject instanceof WP_Post ) {
			$writer->pass_on( $subject ? array() : array( $row->id => ItemTable::NO_PAGE ) );

			return $subject;
		}

		$result = ItemRules::result_of( $subject, $trace );

		if ( $result ) {
			$writer->add( $row, ItemTable::NO_PAGE, $trace, $result );
		} elseif ( $this->policy->visits( $subject ) ) {
			return $subject;
		} else {
			$this->direct->render_item( $row, $subject, $trace, $writer );
		}

		return null;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Replies;

use Chisel\Changes\ChangeTracker;
use Chisel\Rendering\BatchRenderer;
use Chisel\Rendering\JsonWriter;
use Chisel\Rendering\RenderBuffer;
use Chisel\Revisions\Cursor;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Support\Memory;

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

	private int $wait = 0;

	public function __construct(
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
		private readonly BatchRenderer $renderer
	) {}

	/**
	 * @param array<int, Row> $rows   By ID, in the order in which to render them.
	 * @param Cursor          $cursor The clock before they were read.
	 * @return array<int, string> By ID, with `ItemTable`'s constants for rows that have no page. Rows that were not
	 *                            reached are absent.
	 */
	public function read( array $rows, Cursor $cursor ): array {
		$rendered = array_filter( $rows, static fn ( Row $row ): bool => $row->bytes > 0 );
		$json     = ItemTable::json( array_keys( $rendered ) );
		$missing  = array_diff_key( $rows, $json );

		$this->wait = 0;

		if ( ! $missing || $this->revisions->setup->is_behind() ) {
			return $json;
		}

		$buffer   = new RenderBuffer( ( new JsonWriter( $this->revisions, $this->tracker, $cursor ) )->save( ... ) );
		$allowed  = (int) ini_get( 'max_execution_time' ) ?: INF;
		$deadline = microtime( true ) + min( self::MAX_SECONDS, $allowed / 3 );

		$is_over = static fn (): bool =>
			$buffer->bytes() > self::MAX_BYTES || microtime( true ) > $deadline || Memory::is_low();

		$this->renderer->render( $missing, $buffer, $is_over );

		$this->wait = $this->renderer->wait();

		return $json + $buffer->json();
	}

	/**
	 * Gives the seconds to wait if the last read stopped because no visit could be made for now; else 0.
	 */
	public function wait(): int {
		return $this->wait;
	}
}

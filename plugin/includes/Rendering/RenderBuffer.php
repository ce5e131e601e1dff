<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Changes\PendingChanges;
use Chisel\Items\Forms;
use Chisel\Results\Failure;
use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Revisions\Row;
use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Closure;

defined( 'ABSPATH' ) || exit;

/**
 * Collects what one request renders, and hands it on a batch at a time, so that many renders take few queries.
 */
final class RenderBuffer {

	/** @var array<int, string> By ID: the JSON of every row that the request has dealt with. */
	private array $json = array();

	/** @var array<int, RenderedRow> By ID: those that are yet to be handed on. */
	private array $unsaved = array();

	/** @var array<int, Result> By ID: the results that are stored. */
	private array $stored_results = array();

	private int $bytes = 0;

	/**
	 * @param Closure(array<int, RenderedRow>): void $save     Stores renders, or compares them with what is stored.
	 * @param bool                              $is_check Whether the rows are rendered already, and being checked.
	 */
	public function __construct( private readonly Closure $save, public readonly bool $is_check = false ) {}

	/**
	 * Loads the results that these rows have now, for `last_result()`.
	 *
	 * @param list<int> $ids At most a batch of rows.
	 */
	public function refresh( array $ids ): void {
		$others = array_diff_key( $this->stored_results, array_flip( $ids ) );

		$this->stored_results = ResultsTable::find( $ids ) + $others;
	}

	public function last_result( int $id ): Result {
		return $this->stored_results[ $id ] ?? new Result();
	}

	/**
	 * Adds an item that has a page.
	 *
	 * @param array<string, mixed>  $item        The Item.
	 * @param array<string, string> $stylesheets The CSS that it names, by hash.
	 * @throws RenderFailed When it is too large to store.
	 */
	public function add_item( Row $row, array $item, Trace $trace, array $stylesheets = array() ): void {
		$json    = Text::json( $item );
		$content = (string) $item['content'];
		$limit   = Failure::MAX_BYTES + ( isset( $item['comments'] ) ? strlen( Text::json( $item['comments'] ) ) : 0 );

		foreach ( array( $json, ...array_map( Text::json( ... ), array_values( $stylesheets ) ) ) as $text ) {
			if ( strlen( $json ) > $limit || ! Database::can_hold( $text ) ) {
				// phpcs:ignore WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.
				throw new RenderFailed( Failure::TOO_LARGE, 'It needs ' . strlen( $text ) . ' bytes.', $content );
			}
		}

		$trace->add( ...array_map( Dependency::stylesheet( ... ), array_keys( $stylesheets ) ) );

		$warnings = array_values( array_filter( (array) $item['warnings'], 'is_string' ) );
		$result   = new Result( warnings: $warnings, has_form: Forms::need_wordpress( $content ) );

		$this->add( $row, $json, $trace, $result, $stylesheets );
	}

	/**
	 * Adds any row's JSON, in place of what the row may have here already.
	 *
	 * @param Trace|null            $trace       Null to keep the dependencies that the row has.
	 * @param array<string, string> $stylesheets As for `RenderedRow`.
	 * @param list<int>|null        $archives    As for `RenderedRow`.
	 */
	public function add(
		Row $row,
		string $json,
		?Trace $trace,
		Result $result = new Result(),
		array $stylesheets = array(),
		?array $archives = null,
	): void {
		$post = $row->id > 0 ? get_post( $row->id ) : null;

		$this->pass_on( array( $row->id => $json ) );

		$this->unsaved[ $row->id ] = new RenderedRow(
			$row,
			$json,
			$result,
			$this->last_result( $row->id ),
			$trace?->dependencies(),
			$post ? PendingChanges::digest( $post ) : '',
			$stylesheets,
			$archives
		);
	}

	/**
	 * Puts JSON in the reply without storing it.
	 *
	 * @param array<int, string> $json By ID.
	 */
	public function pass_on( array $json ): void {
		$this->json   = array_replace( $this->json, $json );
		$this->bytes += array_sum( array_map( 'strlen', $json ) );
	}

	/**
	 * @return array<int, string> By ID.
	 */
	public function json(): array {
		return $this->json;
	}

	public function bytes(): int {
		return $this->bytes;
	}

	public function save(): void {
		$renders       = $this->unsaved;
		$this->unsaved = array();

		if ( $renders ) {
			( $this->save )( $renders );
		}
	}
}

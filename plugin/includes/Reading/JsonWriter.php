<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Changes\Recorder;
use Chisel\Items\Forms;
use Chisel\Render\Dependency;
use Chisel\Render\Trace;
use Chisel\Results\Result;
use Chisel\Results\ResultsTable;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Revisions\StylesheetTable;
use Chisel\Revisions\UsesTable;
use Chisel\Support\Database;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Collects what one read renders, and stores it a batch at a time, so that many renders take few queries.
 */
final class JsonWriter {

	/** @var array<int, string> By ID: the JSON of every row that this read has dealt with. */
	private array $json = array();

	/** @var array<int, array{Row, string}> By ID: the row as it was before rendering, and its JSON. */
	private array $renders = array();

	/** @var array<int, list<string>> By ID: the dependencies that it read. */
	private array $uses = array();

	/** @var array<int, Result> By ID: the results that are stored. */
	private array $stored_results = array();

	/** @var array<int, Result> By ID: the results that differ from those. */
	private array $results = array();

	/** @var array<string, string> CSS by hash. */
	private array $stylesheets = array();

	/** @var list<int>|null The site's archives, once it has been rendered. */
	private ?array $archives = null;

	private int $bytes = 0;

	/**
	 * @param int $head The clock before the rows were read.
	 */
	public function __construct(
		private readonly Revisions $revisions,
		private readonly Recorder $recorder,
		private readonly int $head
	) {}

	/**
	 * Loads the results that these rows have now, for `last_result()`.
	 *
	 * @param list<int> $ids At most a batch of rows.
	 */
	public function refresh( array $ids ): void {
		$this->stored_results = ResultsTable::find( $ids ) + array_diff_key(
			$this->stored_results,
			array_flip( $ids )
		);
	}

	public function last_result( int $id ): Result {
		return $this->stored_results[ $id ] ?? new Result();
	}

	/**
	 * Adds an item that has a page.
	 *
	 * @param array<string, mixed>  $item        The Item.
	 * @param array<string, string> $stylesheets The CSS that it names, by hash.
	 */
	public function add_item( Row $row, array $item, Trace $trace, array $stylesheets = array() ): void {
		$this->stylesheets += $stylesheets;

		$trace->add( ...array_map( Dependency::stylesheet( ... ), array_keys( $stylesheets ) ) );

		$warnings = array_values( array_filter( (array) $item['warnings'], 'is_string' ) );
		$result   = new Result( warnings: $warnings, has_form: Forms::need_wordpress( (string) $item['content'] ) );

		$this->add( $row, Text::json( $item ), $trace, $result );
	}

	/**
	 * Adds the Site, and gives each of its archives a row.
	 *
	 * @param array<string, mixed> $site     The Site.
	 * @param list<int>            $archives Those whose heads are to be visited.
	 */
	public function add_site( Row $row, array $site, Trace $trace, array $archives ): void {
		$this->archives = $archives;

		$this->add( $row, Text::json( $site ), $trace );
	}

	/**
	 * Adds any row's JSON.
	 *
	 * @param Trace|null $trace Null to keep the dependencies that the row has.
	 */
	public function add( Row $row, string $json, ?Trace $trace, Result $result = new Result() ): void {
		$this->pass_on( array( $row->id => $json ) );

		$this->renders[ $row->id ] = array( $row, $json );

		if ( $trace ) {
			$this->uses[ $row->id ] = $trace->dependencies();
		}

		unset( $this->results[ $row->id ] );

		// phpcs:ignore WordPress.PHP.StrictComparisons -- Compares the values in two objects.
		if ( $result != $this->last_result( $row->id ) ) {
			$this->results[ $row->id ] = $result;
		}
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
		$renders = $this->renders;
		$uses    = $this->uses;

		$this->renders = array();
		$this->uses    = array();

		if ( ! $renders ) {
			return;
		}

		$old_stylesheets = $this->save_stylesheets( array_keys( $uses ) );

		$this->save_results();
		$this->save_archives();
		$this->touch_overtaken( $uses ? UsesTable::record( $uses ) : array() );

		ItemTable::store( array_values( $renders ) );
		StylesheetTable::delete_unused( $old_stylesheets );
	}

	/**
	 * @param list<int> $ids The items that are being stored.
	 * @return array<string> The stylesheets that those items named before, and that none names now.
	 */
	private function save_stylesheets( array $ids ): array {
		$stylesheets       = $this->stylesheets;
		$this->stylesheets = array();

		if ( ! $stylesheets ) {
			return array();
		}

		StylesheetTable::add( $stylesheets );

		return array_diff( StylesheetTable::named_in( ItemTable::last_json( $ids ) ), array_keys( $stylesheets ) );
	}

	/**
	 * Stores the results. The Site's menus, terms and redirects depend on which items have a page.
	 */
	private function save_results(): void {
		$alters_site = false;

		foreach ( $this->results as $id => $result ) {
			$alters_site = $alters_site || ! $result->leads_like( $this->last_result( $id ) );

			ResultsTable::save( $id, $result );

			if ( $result->retry_at ) {
				VisitRetries::schedule( $result->retry_at );
			}
		}

		$this->stored_results = array_replace( $this->stored_results, $this->results );
		$this->results        = array();

		if ( $alters_site ) {
			$this->revisions->touch( array( ItemTable::SITE ) );
		}
	}

	private function save_archives(): void {
		if ( null !== $this->archives ) {
			$this->revisions->keep_archives( $this->archives );
		}

		$this->archives = null;
	}

	/**
	 * Touches the items that a save made stale while they were rendering. That save could not find them,
	 * because their uses are only now recorded.
	 *
	 * @param array<int, array<string>> $added New dependencies, by item.
	 */
	private function touch_overtaken( array $added ): void {
		$sql   = 'SELECT id FROM %i WHERE revision > %d AND id > 0';
		$moved = array_filter( $added ) ? Database::ids( $sql, ItemTable::name(), $this->head ) : array();

		if ( ! $moved ) {
			return;
		}

		$altered = array( Dependency::LISTS => true );

		foreach ( $moved as $id ) {
			$altered[ Dependency::post( $id ) ] = true;
			$altered[ Dependency::link( $id ) ] = true;
		}

		$is_stale = static fn ( array $uses ): bool => (bool) array_intersect_key( array_flip( $uses ), $altered );
		$stale    = array_keys( array_filter( $added, $is_stale ) );

		if ( $stale ) {
			$this->revisions->touch( $stale );
			$this->recorder->announce( array() );
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Changes\Recorder;
use Chisel\Render\Dependency;
use Chisel\Render\Trace;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Revisions\UsesTable;
use Chisel\Support\Database;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Stores what one read has rendered, a batch at a time, so that many renders take few queries.
 */
final class JsonWriter {

	/** @var array<int, array{Row, string}> By ID: the row as it was before rendering, and its JSON. */
	private array $renders = array();

	/** @var array<int, list<string>> By ID: the dependencies that it read. */
	private array $uses = array();

	/**
	 * @param int $head The clock before the rows were read.
	 */
	public function __construct(
		private readonly Revisions $revisions,
		private readonly Recorder $recorder,
		private readonly int $head
	) {}

	/**
	 * @param array<string, mixed> $rendered An Item, or the Site.
	 * @return string Its JSON.
	 */
	public function add( Row $row, array $rendered, Trace $trace ): string {
		$json = Text::json( $rendered );

		$this->renders[ $row->id ] = array( $row, $json );
		$this->uses[ $row->id ]    = $trace->dependencies();

		return $json;
	}

	public function save(): void {
		$renders = $this->renders;
		$uses    = $this->uses;

		$this->renders = array();
		$this->uses    = array();

		if ( $renders ) {
			$this->touch_overtaken( UsesTable::record( $uses ) );
			ItemTable::store( array_values( $renders ) );
		}
	}

	/**
	 * Touches the items that a save made stale while they were rendering. That save could not find them,
	 * because their uses are only now recorded.
	 *
	 * @param array<int, array<string>> $added New dependencies, by item.
	 */
	private function touch_overtaken( array $added ): void {
		$sql   = 'SELECT id FROM %i WHERE revision > %d';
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

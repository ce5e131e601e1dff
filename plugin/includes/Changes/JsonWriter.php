<?php
/**
 * Stores what one read has rendered.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Content\Source;
use Chisel\Content\Text;
use Chisel\Content\Trace;
use Chisel\Database;

/**
 * Gathers renders, so that a batch of them takes a few queries.
 */
final class JsonWriter {

	/** @var array<int, array{Row, string}> By ID: the row as it was before rendering, and its JSON. */
	private array $renders = array();

	/** @var array<int, list<string>> By ID: the sources that it read. */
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
		$this->uses[ $row->id ]    = $trace->sources();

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
	 * A save that landed during the render could not know of uses that are only now recorded.
	 *
	 * @param array<int, array<string>> $added New sources, by item.
	 */
	private function touch_overtaken( array $added ): void {
		$sql   = 'SELECT id FROM %i WHERE revision > %d';
		$moved = array_filter( $added ) ? Database::ids( $sql, ItemTable::name(), $this->head ) : array();

		if ( ! $moved ) {
			return;
		}

		$altered = array( Source::LISTS => true );

		foreach ( $moved as $id ) {
			$altered[ Source::post( $id ) ] = true;
			$altered[ Source::link( $id ) ] = true;
		}

		$is_stale = static fn ( array $sources ): bool => (bool) array_intersect_key( array_flip( $sources ), $altered );
		$stale    = array_keys( array_filter( $added, $is_stale ) );

		if ( $stale ) {
			$this->revisions->touch( $stale );
			$this->recorder->announce( array() );
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Changes\ChangeTracker;
use Chisel\Results\ResultsTable;
use Chisel\Results\RetrySchedule;
use Chisel\Revisions\Cursor;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\StylesheetTable;
use Chisel\Revisions\UsesTable;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;

defined( 'ABSPATH' ) || exit;

/**
 * Stores renders: their JSON, results, dependencies and stylesheets.
 */
final class JsonWriter {

	/**
	 * @param Cursor $cursor The clock before the rows were read.
	 */
	public function __construct(
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
		private readonly Cursor $cursor
	) {}

	/**
	 * @param array<int, RenderedRow> $renders By ID.
	 */
	public function save( array $renders ): void {
		$uses = array_filter(
			array_map( static fn ( RenderedRow $render ): ?array => $render->dependencies, $renders ),
			'is_array'
		);
		$rows = array_map(
			static fn ( RenderedRow $render ): array => array( $render->row, $render->json, $render->post_digest ),
			$renders
		);

		$old_stylesheets = self::save_stylesheets( $renders );

		$this->save_results(
			array_filter( $renders, static fn ( RenderedRow $render ): bool => $render->has_new_result() )
		);

		if ( isset( $renders[ ItemTable::SITE ]->archives ) ) {
			$this->revisions->keep_archives( $renders[ ItemTable::SITE ]->archives );
		}

		$this->touch_overtaken( $uses ? UsesTable::record( $uses ) : array() );

		ItemTable::store( array_values( $rows ), $this->cursor );
		StylesheetTable::delete_unused( $old_stylesheets );
	}

	/**
	 * @param array<int, RenderedRow> $renders By ID.
	 * @return array<string> The stylesheets that those items named before, and that none names now.
	 */
	private static function save_stylesheets( array $renders ): array {
		$stylesheets = array_merge( ...array_column( $renders, 'stylesheets' ) );

		if ( ! $stylesheets ) {
			return array();
		}

		StylesheetTable::add( $stylesheets );

		$named = StylesheetTable::named_in( ItemTable::last_json( array_keys( $renders ) ) );

		return array_diff( $named, array_keys( $stylesheets ) );
	}

	/**
	 * Stores the results. The Site's menus, terms and redirects depend on which items have a page.
	 *
	 * @param array<int, RenderedRow> $renders By ID: those whose result is new.
	 */
	private function save_results( array $renders ): void {
		$alters_site = false;

		foreach ( ItemTable::find( array_keys( $renders ) ) as $id => $row ) {
			$render = $renders[ $id ];

			// A slow render may end after the item has been saved again, and then says nothing about it.
			if ( $row->revision === $render->row->revision ) {
				$alters_site = $alters_site || ! $render->result->leads_like( $render->last_result );

				ResultsTable::save( $id, $render->result );
				RetrySchedule::run_by( $render->result->retry_at );
			}
		}

		if ( $alters_site ) {
			$this->revisions->touch( array( ItemTable::SITE ) );
		}
	}

	/**
	 * Touches the items that a save made stale while they were rendering. That save could not find them,
	 * because their uses are only now recorded.
	 *
	 * @param array<int, array<string>> $added New dependencies, by item.
	 */
	private function touch_overtaken( array $added ): void {
		$sql   = 'SELECT id FROM %i WHERE revision > %d AND id > 0';
		$moved = array_filter( $added ) ? Database::ids( $sql, ItemTable::name(), $this->cursor->head ) : array();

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
			$this->tracker->announce( array() );
		}
	}
}

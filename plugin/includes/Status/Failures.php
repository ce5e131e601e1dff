<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\RowsByResult;
use Chisel\Support\Database;
use Chisel\Support\Text;

defined( 'ABSPATH' ) || exit;

/**
 * Says what has failed on a site that has read every change: some items, the site's own data, or a listing.
 *
 * @phpstan-type FailedItem array{id: int, title: string, reason: string, editUrl: string}
 */
final class Failures {

	/** How many items are named. The toolbar's menu has room for no more. */
	private const MAX_NAMED = 3;

	/** @var list<int> The rows that failed in WordPress. */
	private readonly array $rows;

	public function __construct( private readonly PageReport $pages ) {
		$this->rows = RowsByResult::failed( Database::BATCH );
	}

	/**
	 * Sums the failures up in a sentence; null when there are none.
	 */
	public function summary(): ?string {
		if ( in_array( ItemTable::SITE, $this->rows, true ) ) {
			/* translators: %s: one or two sentences. */
			$text = __( 'The site’s menus, categories, tags or styles could not be updated. %s', 'chisel' );

			return sprintf( $text, ResultText::cause( ResultsTable::of( ItemTable::SITE ) ) );
		}

		$count = count( $this->item_ids() );

		if ( 0 === $count ) {
			return $this->pages->other_failure();
		}

		return sprintf(
			/* translators: %d: a number. */
			_n(
				'%d item could not be updated, and the rest of the site is live.',
				'%d items could not be updated, and the rest of the site is live.',
				$count,
				'chisel'
			),
			$count
		);
	}

	/**
	 * Names the first few failed items that the current user may edit, each with its reason.
	 *
	 * @return list<FailedItem>
	 */
	public function editable_items(): array {
		$ids     = $this->item_ids();
		$on_site = $this->pages->failed_items();
		$items   = array();

		_prime_post_caches( $ids, false, false );

		foreach ( $ids as $id ) {
			$edit_url = get_edit_post_link( $id, 'raw' );

			if ( ! $edit_url ) {
				continue;
			}

			$items[] = array(
				'id'      => $id,
				'title'   => Text::plain( (string) get_post_field( 'post_title', $id, 'raw' ) ),
				'reason'  => ResultText::cause( ResultsTable::of( $id ) ) ?? $on_site[ $id ] ?? '',
				'editUrl' => $edit_url,
			);

			if ( count( $items ) === self::MAX_NAMED ) {
				break;
			}
		}

		return $items;
	}

	/**
	 * @return list<int> The items that failed in WordPress or on the public site.
	 */
	private function item_ids(): array {
		$ids = array_unique( array( ...$this->rows, ...array_keys( $this->pages->failed_items() ) ) );

		return array_values( array_filter( $ids, static fn ( int $id ): bool => $id > 0 ) );
	}
}

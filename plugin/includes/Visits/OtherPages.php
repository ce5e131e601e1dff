<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Revisions\RowsByResult;
use Chisel\Revisions\WipeGuard;
use Chisel\Settings\Visibility;
use Chisel\Urls\Languages;

defined( 'ABSPATH' ) || exit;

/**
 * Visits the home page, or a few items, to tell what is wrong with one page from what is wrong with all.
 *
 * Call it under the `VisitLock`.
 */
final class OtherPages {

	/** Seconds that the home page has to load, and that a few items have together. */
	private const TIMEOUT = 8;

	public function __construct( private readonly VisitRequests $requests, private readonly Visibility $visibility ) {}

	public function home(): VisitReply {
		$visit = new Visit( Languages::default()->url ?? home_url( '/' ) );

		return $this->requests->send( array( $visit ), self::TIMEOUT )[0];
	}

	/**
	 * Visits a few items that are not known to be withheld.
	 *
	 * @param int $except An item to leave out, or 0.
	 * @return array<VisitReply>
	 */
	public function items( int $except = 0 ): array {
		return $this->visit( RowsByResult::sample( $except, false, VisitRequests::AT_ONCE ) );
	}

	/**
	 * Whether WordPress shows any other item at its permalink.
	 */
	public function are_shown( int $except ): bool {
		$is_shown = static fn ( VisitReply $reply ): bool => $reply->is_shown() && ! $reply->is_found_by_id;

		return (bool) array_filter( $this->items( $except ), $is_shown );
	}

	/**
	 * Whether the permalinks of most items lead WordPress to them, as they do unless its rewrite rules are broken.
	 */
	public function are_permalinks_sound(): bool {
		$replies   = $this->items();
		$is_astray = static fn ( VisitReply $reply ): bool =>
			$reply->is_found_by_id || '' !== $reply->verdict()->failure();

		return 2 * count( array_filter( $replies, $is_astray ) ) <= count( $replies );
	}

	/**
	 * Whether an item that is about to lose its page is one of many, to judge by up to eight others.
	 */
	public function are_lost_too( int $id ): bool {
		$lost = 1;
		$all  = 1;

		$others = RowsByResult::sample( $id, true, 2 * VisitRequests::AT_ONCE );

		foreach ( array_chunk( $others, VisitRequests::AT_ONCE ) as $ids ) {
			foreach ( $this->visit( $ids ) as $reply ) {
				$lost += (int) $reply->verdict()->is_loss();
				$all  += (int) ( Action::Fail !== $reply->verdict()->action );
			}

			if ( 1 === $lost ) {
				break;
			}
		}

		return WipeGuard::is_wipe( $lost, $all );
	}

	/**
	 * @param list<int> $ids At most `VisitRequests::AT_ONCE` items.
	 * @return array<VisitReply>
	 */
	private function visit( array $ids ): array {
		$posts = array_filter( array_map( $this->visibility->item( ... ), $ids ) );

		return $this->requests->send( array_map( Visit::of( ... ), $posts ), self::TIMEOUT );
	}
}

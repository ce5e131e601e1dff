<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Changes\ChangeTracker;
use Chisel\Results\Failure;
use Chisel\Results\ResultsTable;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\RowsByResult;

defined( 'ABSPATH' ) || exit;

/**
 * Finds out whether visits can tell anything about this site, and remembers that in `VisitState`.
 *
 * A page that turns a visitor away may be for members. If WordPress turns visitors away from all pages, the site
 * is closed. If something else answers in WordPress's place, visits are blocked.
 */
final class FrontEndCheck {

	/** Seconds for which a site that timed out is not tried again, so that each edit is spared the wait. */
	private const REST = MINUTE_IN_SECONDS;

	/** Seconds after which a 503 of WordPress's own is a "coming soon" page, and no rate limit. */
	private const LONGEST_LIMIT = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly OtherPages $others,
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
	) {}

	/**
	 * Checks the site. Call it under the `VisitLock`.
	 *
	 * @return string What stands in the way of all visits, as one of `Failure`'s; '' when nothing does.
	 */
	public function run(): string {
		$home = $this->others->home();

		if ( $home->is_shown() ) {
			return $this->note_open();
		}

		$items = $this->others->items();
		$shown = array_filter( $items, static fn ( VisitReply $reply ): bool => $reply->is_shown() );

		// Only the home page is closed, or redirects.
		if ( $shown && 2 * count( $shown ) >= count( $items ) ) {
			return $this->note_open();
		}

		foreach ( array( $home, ...$items ) as $reply ) {
			$obstacle = self::obstacle_in( $reply );

			if ( '' !== $obstacle ) {
				return self::note_blocked( $obstacle );
			}
		}

		VisitState::change_to( VisitState::CLOSED );

		return Failure::CLOSED;
	}

	/**
	 * Notes that visits work, and has what waited for them rendered again.
	 *
	 * @return string The obstacle, which is ''.
	 */
	public function note_open(): string {
		$was_down   = VisitState::is_down();
		$was_direct = $was_down && VisitState::get( 'was_direct' );
		$has_held   = VisitState::get( 'opened_at' ) < time() - self::REST;

		VisitState::change_to( VisitState::OPEN );

		if ( ! $was_down ) {
			return '';
		}

		if ( $was_direct ) {
			$this->revisions->touch_all();
		} elseif ( $has_held ) {
			$this->revisions->touch( array( ItemTable::SITE, ...RowsByResult::failed_with( Failure::SHARED ) ) );
		} else {
			// A firewall that lets a few visits through at a time would keep one sync going for ever.
			ResultsTable::retry_at( time() + 5, ...Failure::SHARED );

			return '';
		}

		VisitState::set( array( 'opened_at' => time() ) );
		$this->tracker->announce( array() );

		return '';
	}

	/**
	 * Says what keeps a reply from showing whether the site is closed; '' when it does show that.
	 */
	private static function obstacle_in( VisitReply $reply ): string {
		$failure = $reply->verdict()->failure();

		if ( ! $reply->record ) {
			return Failure::LOOP === $failure ? '' : $failure;
		}

		// A theme that fails on every page, or a "coming soon" page, is WordPress's own way of being closed.
		// Once visits have worked, though, an error is more likely to pass, and a 503 to be a rate limit.
		$is_settled = ! VisitState::get( 'worked' ) || VisitState::CLOSED === VisitState::get( 'state' );
		$has_lasted = VisitState::is_down() && VisitState::get( 'since' ) < time() - self::LONGEST_LIMIT;

		if ( 503 === $reply->status ) {
			return $is_settled || $has_lasted ? '' : $failure;
		}

		return $is_settled && ! Failure::is_shared( $failure ) ? '' : $failure;
	}

	private static function note_blocked( string $obstacle ): string {
		// An error of WordPress's own fails each item with its own cause. And the web server's password
		// depends on who asked: WP-Cron has none, while a site that does have it can go on.
		$is_passing = ! Failure::is_shared( $obstacle ) && Failure::TIMEOUT !== $obstacle;

		if ( $is_passing || ( Failure::PASSWORD === $obstacle && VisitState::get( 'worked' ) ) ) {
			return $obstacle;
		}

		$is_slow = Failure::TIMEOUT === $obstacle;

		VisitState::change_to( VisitState::BLOCKED, $is_slow ? Failure::UNREACHABLE : $obstacle );
		VisitState::set( array( 'rest_until' => $is_slow ? time() + self::REST : 0 ) );

		return VisitState::get( 'obstacle' );
	}
}

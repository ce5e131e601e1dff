<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Changes\ChangeTracker;
use Chisel\Results\Failure;
use Chisel\Revisions\Revisions;
use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Urls\Languages;

defined( 'ABSPATH' ) || exit;

/**
 * Finds out, from the home page, whether visits can tell anything about this site.
 *
 * A page that turns a visitor away may be for members. If all pages do, the site is closed, and if
 * no request gets an answer from WordPress, it is unreachable.
 */
final class FrontEndCheck {

	/** Seconds that the home page has to load, and that the other pages of a check have together. */
	private const TIMEOUT = 8;

	/** How long a site whose home page timed out is not tried again, so that each edit is spared the wait. */
	private const REST = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly VisitRequests $requests,
		private readonly Visibility $visibility,
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
	) {}

	/**
	 * Checks the site, and remembers its state. Call it under the `VisitLock`.
	 *
	 * @return bool False when the check could not tell, as on a busy server. The state then stays as it was.
	 */
	public function run(): bool {
		$home    = $this->requests->send(
			array( new Visit( Languages::default()->url ?? home_url( '/' ) ) ),
			self::TIMEOUT
		)[0];
		$failure = $home->failure();

		// Giving up on visits over a busy moment would publish members' pages.
		if ( VisitState::get( 'worked' ) && self::may_pass( $home ) ) {
			return false;
		}

		if ( ! $home->record && Failure::LOOP !== $failure ) {
			$this->remember(
				VisitState::UNREACHABLE,
				$home->status,
				Failure::TIMEOUT === $failure ? time() + self::REST : 0
			);
		} elseif ( $home->is_shown() || $this->are_most_pages_shown() ) {
			$this->remember( VisitState::OPEN );
		} else {
			$this->remember( VisitState::CLOSED );
		}

		return true;
	}

	/**
	 * Remembers the state. What was rendered while visits did not work is rendered again once they do.
	 *
	 * @param string $state One of `VisitState`'s.
	 */
	public function remember( string $state, int $status = 0, int $rest_until = 0 ): void {
		$was_down = VisitState::is_down();
		$worked   = VisitState::OPEN === $state || VisitState::get( 'worked' );

		VisitState::set( compact( 'state', 'status', 'rest_until', 'worked' ) );

		if ( $was_down && VisitState::OPEN === $state ) {
			$this->revisions->touch_all();
			$this->tracker->announce( array() );
		}
	}

	/**
	 * Whether the home page failed in a way that often passes by itself.
	 */
	private static function may_pass( VisitReply $home ): bool {
		// A "coming soon" plugin answers with 503, and means it.
		if ( $home->record ) {
			return '' !== $home->failure() && 503 !== $home->status;
		}

		// The web server's 401 depends on who asked, and so on whose password the visit carries.
		return Failure::TIMEOUT === $home->failure()
			|| $home->status >= 500
			|| in_array( $home->status, array( 401, 408, 429 ), true );
	}

	/**
	 * Whether at least half of the newest items are shown. Then only the home page is closed, or redirects.
	 */
	private function are_most_pages_shown(): bool {
		global $wpdb;

		$ids = Database::ids(
			"SELECT ID FROM $wpdb->posts WHERE post_type IN (%l) AND post_status IN (%l) AND ID <> %d
				ORDER BY ID DESC LIMIT %d",
			$this->visibility->types(),
			Visibility::statuses(),
			(int) get_option( 'page_on_front' ),
			VisitRequests::AT_ONCE
		);

		$visits = array_map( Visit::of( ... ), array_filter( array_map( $this->visibility->item( ... ), $ids ) ) );
		$shown  = array_filter(
			$this->requests->send( $visits, self::TIMEOUT ),
			static fn ( VisitReply $reply ): bool => $reply->is_shown()
		);

		return $shown && 2 * count( $shown ) >= count( $visits );
	}
}

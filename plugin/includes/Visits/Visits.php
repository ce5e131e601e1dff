<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Settings\Settings;
use Chisel\Support\Address;
use Chisel\Support\MissingCode;
use Chisel\Urls\Paths;

defined( 'ABSPATH' ) || exit;

/**
 * Visits pages, and tells a page that turns a visitor away from a site on which no visit can tell anything.
 *
 * Call `make()` and `check()` under the `VisitLock`.
 */
final class Visits {

	/** Seconds for which one request goes by what it has found in the way, so that each row is spared a check. */
	private const REMEMBERED = 10;

	/** What this request has last found in the way of all visits, and when. */
	private string $obstacle = '';
	private int $found_at    = 0;

	public function __construct(
		private readonly Settings $settings,
		private readonly VisitPolicy $policy,
		private readonly VisitRequests $requests,
		private readonly RateLimit $limit,
		private readonly FrontEndCheck $check,
	) {}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits At most `VisitRequests::AT_ONCE`.
	 * @return array<K, VisitReply>|null Without the visits that wait for a rate limit. Null when visits can tell
	 *                                   nothing, and an administrator has allowed direct renders.
	 */
	public function make( array $visits ): ?array {
		if ( '' !== $this->check_if_down() ) {
			return $this->without_visits( $visits );
		}

		if ( RateLimit::wait() ) {
			return array();
		}

		$replies = $this->limit->ease( $visits, $this->requests->send( $visits ) );
		$unshown = array_filter( $replies, static fn ( VisitReply $reply ): bool => ! $reply->is_shown() );

		// After a pause has begun, a check would only meet the limit.
		if ( count( $replies ) < count( $visits ) ) {
			return array_diff_key( $replies, $unshown );
		}

		if ( ! $unshown ) {
			$this->check->note_open();

			return $replies;
		}

		if ( '' === $this->check() ) {
			return $replies;
		}

		if ( $this->may_render_directly() ) {
			return $this->without_visits( $visits );
		}

		// A refusal may be the whole site's, so none counts.
		foreach ( $unshown as $key => $reply ) {
			if ( VisitState::is_down() || Action::Fail !== $reply->verdict()->action ) {
				$replies[ $key ] = VisitReply::failed( $this->obstacle );
			}
		}

		return $replies;
	}

	/**
	 * Checks the whole site now.
	 *
	 * @return string What stands in the way of all visits, as one of `Failure`'s; '' when nothing does.
	 */
	public function check(): string {
		$this->obstacle = $this->check->run();
		$this->found_at = time();

		return $this->obstacle;
	}

	/**
	 * The same for a site on which visits did not work, unless it has just been checked. Any other gives ''.
	 */
	public function check_if_down(): string {
		if ( ! VisitState::is_down() ) {
			$this->obstacle = '';

			return '';
		}

		$is_resting = VisitState::get( 'rest_until' ) > time() || $this->found_at > time() - self::REMEMBERED;

		if ( ! $is_resting ) {
			$this->check();
		}

		return VisitState::is_down() ? self::stored_obstacle() : '';
	}

	/**
	 * Says what keeps everything new from going out, as one of `Failure`'s; '' when nothing does.
	 */
	public function obstacle(): string {
		if ( MissingCode::names() ) {
			return Failure::MISSING_CODE;
		}

		if ( ! VisitState::is_down() ) {
			return Failure::is_shared( $this->obstacle ) ? $this->obstacle : '';
		}

		return $this->may_render_directly() || ! $this->policy->is_on() ? '' : self::stored_obstacle();
	}

	/**
	 * Whether an administrator has said to publish without visits, in the state that the site is in.
	 *
	 * A yes for a closed site is none for a firewall, behind which the gates of an open site still stand.
	 */
	public function may_render_directly(): bool {
		return match ( VisitState::get( 'state' ) ) {
			VisitState::CLOSED  => 'publish' === $this->settings->get( 'when_closed' ),
			VisitState::BLOCKED => VisitState::get( 'allows_direct' )
				&& 'visit' !== $this->settings->get( 'render_method' ),
			default             => false,
		};
	}

	/**
	 * Whether a reply only sends the visitor to the item's page on the public site, as a headless theme does.
	 *
	 * The public site must not redirect that page to itself, so the item is rendered directly.
	 *
	 * @param string $path The item's path.
	 */
	public function leads_to_public_site( VisitReply $reply, string $path ): bool {
		$host = wp_parse_url( $reply->location, PHP_URL_HOST );
		$site = $this->settings->site_url();

		if (
			'' === $reply->location
			|| ! str_ends_with(
				Paths::clean( rawurldecode( (string) wp_parse_url( $reply->location, PHP_URL_PATH ) ) ),
				$path
			)
		) {
			return false;
		}

		if ( '' === $site ) {
			return Address::origin( $reply->location ) !== Address::origin( home_url() );
		}

		return wp_parse_url( $site, PHP_URL_HOST ) === $host && ! str_starts_with( $reply->location, site_url( '/' ) );
	}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits Those that cannot be made.
	 * @return array<K, VisitReply>|null
	 */
	private function without_visits( array $visits ): ?array {
		if ( $this->may_render_directly() ) {
			VisitState::set( array( 'was_direct' => true ) );

			return null;
		}

		return array_map( static fn (): VisitReply => VisitReply::failed( self::stored_obstacle() ), $visits );
	}

	private static function stored_obstacle(): string {
		return VisitState::CLOSED === VisitState::get( 'state' ) ? Failure::CLOSED : VisitState::get( 'obstacle' );
	}
}

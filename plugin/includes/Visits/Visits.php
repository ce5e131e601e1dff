<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Settings\Settings;
use Chisel\Support\Address;
use Chisel\Urls\Paths;

defined( 'ABSPATH' ) || exit;

/**
 * Visits pages, and tells a page that turns a visitor away from a site that turns everyone away.
 *
 * Call `make()` under the `VisitLock`.
 */
final class Visits {

	public function __construct(
		private readonly Settings $settings,
		private readonly VisitRequests $requests,
		private readonly FrontEndCheck $check,
	) {}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits At most `VisitRequests::AT_ONCE`.
	 * @return array<K, VisitReply>|null Null when visits can tell nothing, so that items are to be rendered directly.
	 * @throws SiteClosed When nothing may be published.
	 */
	public function make( array $visits ): ?array {
		if ( VisitState::is_down() && VisitState::get( 'rest_until' ) <= time() ) {
			$this->check->run();
		}

		if ( VisitState::is_down() ) {
			return $this->without_visits( $visits );
		}

		$replies = $this->requests->send( $visits );
		$unshown = array_filter( $replies, static fn ( VisitReply $reply ): bool => ! $reply->is_shown() );

		if ( ! $unshown ) {
			$this->check->remember( VisitState::OPEN );

			return $replies;
		}

		if ( ! $this->check->run() ) {
			return array_map( self::as_failure( ... ), $unshown ) + $replies;
		}

		return VisitState::is_down() ? $this->without_visits( $visits ) : $replies;
	}

	/**
	 * Whether nothing goes out until the site opens, or an administrator says to publish anyway.
	 */
	public function is_waiting(): bool {
		return VisitState::CLOSED === VisitState::get( 'state' ) && 'publish' !== $this->settings->get( 'when_closed' );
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
	 * @throws SiteClosed When nothing may be published.
	 */
	private function without_visits( array $visits ): ?array {
		if ( $this->is_waiting() ) {
			throw new SiteClosed();
		}

		// An administrator who insists on visits would rather see an item fail than see it go out unchecked.
		if (
			VisitState::UNREACHABLE === VisitState::get( 'state' )
			&& 'visit' === $this->settings->get( 'render_method' )
		) {
			return array_map( static fn (): VisitReply => VisitReply::failed( Failure::UNREACHABLE ), $visits );
		}

		return null;
	}

	/**
	 * Makes a failure of a refusal that WordPress did not give, because the home page may be refused too.
	 */
	private static function as_failure( VisitReply $reply ): VisitReply {
		return $reply->record ? $reply : VisitReply::failed( $reply->failure() ?: (string) $reply->status );
	}
}

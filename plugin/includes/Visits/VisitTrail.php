<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Support\Address;

defined( 'ABSPATH' ) || exit;

/**
 * Follows one visit from request to request, until it has its answer.
 *
 * A reply is no answer if it only respells the address, if a page cache may have had a hand in it, if the
 * address did not lead to the item, or if the page's styles were still being made.
 */
final class VisitTrail {

	/** The answer; null while another request is needed. */
	public ?VisitReply $answer = null;

	/** The path and query to ask for. */
	public string $target;

	/** The reply to the permalink, if that missed the item. */
	private ?VisitReply $missed = null;

	private bool $has_waited_for_styles = false;

	/**
	 * @param string $origin Where to send the request; '' for WordPress's own address.
	 */
	public function __construct( public Visit $visit, public string $origin ) {
		$this->target = self::target( $visit->url );
	}

	/**
	 * Gives the URL that the next request goes to.
	 */
	public function address(): string {
		return ( $this->origin ?: Address::origin( site_url() ) ) . $this->target;
	}

	/**
	 * Takes a reply as the answer, or sets up the next request.
	 */
	public function follow( VisitReply $reply ): void {
		$record = $reply->record;

		if ( ! $record && $this->is_respelled_in_front( $reply->location ) ) {
			$this->origin = (string) Address::origin( $reply->location );
			$this->target = self::path_and_query( $reply->location );
		} elseif ( $record && self::page_of( $reply->location ) === self::page_of( $this->visit->url ) ) {
			$this->go_to( $reply->location );
		} elseif ( ! empty( $record['needs_post'] ) && ! $this->visit->stays_post ) {
			$this->visit = $this->visit->as_post();
		} elseif ( $reply->has_missed() && $this->has_other_address() ) {
			$this->missed = $reply;
			$this->go_to( Visit::url_by_id( $this->visit->item ) );
		} elseif ( ! empty( $record['unsettled'] ) && ! $this->has_waited_for_styles ) {
			// A request that makes a builder's shared styles at the same time as another can miss them.
			$this->has_waited_for_styles = true;
		} else {
			$this->answer = $this->missed ? self::weigh( $this->missed, $reply ) : $reply;
		}
	}

	/**
	 * Gives the answer of a visit whose permalink missed the item, and that has then asked by ID.
	 */
	private static function weigh( VisitReply $missed, VisitReply $by_id ): VisitReply {
		// WordPress finds the item by neither address, so a plugin hides it from the query.
		if ( $missed->record && $by_id->record && $by_id->has_missed() ) {
			return $missed;
		}

		// A plugin has answered the permalink. It may send every 404 home, or it may be a gate that goes by address.
		if ( $missed->record && empty( $missed->record['has_template'] ) && $by_id->is_shown() ) {
			return VisitReply::failed( Failure::PERMALINK );
		}

		return $by_id->found_by_id();
	}

	private function has_other_address(): bool {
		return $this->visit->item && ! $this->missed && null === $this->visit->preview;
	}

	private function go_to( string $url ): void {
		$this->visit  = $this->visit->to( $url );
		$this->target = self::target( $url );
	}

	/**
	 * Whether a proxy redirects to the same page of the same host. The request may hold a password, so it
	 * goes to another origin only over HTTPS.
	 */
	private function is_respelled_in_front( string $location ): bool {
		$address = $this->address();
		$is_safe = str_starts_with( $location, 'https://' )
			|| Address::origin( $location ) === Address::origin( $address );

		// HTTPS has a port of its own.
		$page_of = static fn ( string $url ): ?string => preg_replace( '#^([^/?]+):\d+#', '$1', self::page_of( $url ) );

		return $is_safe && $location !== $address && $page_of( $location ) === $page_of( $address );
	}

	/**
	 * Spells a URL in one way for all its variants.
	 */
	private static function page_of( string $url ): string {
		$page = (string) preg_replace( array( '#^https?://(www\.)?#i', '#/(?=\?|$)#' ), '', $url );

		return strtolower( rawurldecode( $page ) );
	}

	/**
	 * Gives the path and query to request, so that the web server's own rules for that page apply.
	 *
	 * A page on another host is asked of WordPress's folder. The signed request tells WordPress which page is meant.
	 */
	private static function target( string $url ): string {
		$folder  = (string) wp_parse_url( site_url( '/' ), PHP_URL_PATH );
		$path    = trailingslashit( (string) wp_parse_url( $url, PHP_URL_PATH ) );
		$is_here = Address::same( (string) Address::origin( $url ), (string) Address::origin( site_url() ) );

		return $is_here && str_starts_with( $path, $folder ) ? self::path_and_query( $url ) : $folder;
	}

	private static function path_and_query( string $url ): string {
		$parts = (array) wp_parse_url( $url );

		// A filter may have left spaces or raw UTF-8 in the permalink, which a request line cannot hold.
		return (string) preg_replace_callback(
			'/[^\x21-\x7e]+/',
			static fn ( array $found ): string => rawurlencode( $found[0] ),
			( $parts['path'] ?? '/' ) . ( isset( $parts['query'] ) ? "?{$parts['query']}" : '' )
		);
	}
}

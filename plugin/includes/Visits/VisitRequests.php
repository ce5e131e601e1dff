<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Support\Address;
use Chisel\Support\SelfRequest;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the requests of a few visits at the same time, and follows each until it has an answer.
 */
final class VisitRequests {

	/** How many visits run at the same time. */
	public const AT_ONCE = 4;

	private const MAX_BYTES = 48 * MB_IN_BYTES;

	/** How many requests one visit may take. */
	private const MAX_ROUNDS = 3;

	public function __construct( private readonly SelfRequest $request ) {}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits  At most AT_ONCE.
	 * @param int             $seconds How long all their requests together may take.
	 * @return array<K, VisitReply>
	 */
	public function send( array $visits, int $seconds = Failure::MAX_SECONDS ): array {
		$deadline = time() + $seconds;
		$replies  = array();

		for ( $round = 0; $visits && $round < self::MAX_ROUNDS; $round++ ) {
			$next = array();

			foreach ( $this->send_once( $visits, max( 1, $deadline - time() ) ) as $key => $reply ) {
				$replies[ $key ] = $reply;
				$next[ $key ]    = self::next( $visits[ $key ], $reply );

				// A request that makes a builder's shared styles at the same time as another can miss them.
				if ( 0 === $round && ! empty( $reply->record['unsettled'] ) ) {
					$next[ $key ] = $visits[ $key ];
				}
			}

			$visits = array_filter( $next );
		}

		return array_map( static fn (): VisitReply => VisitReply::failed( Failure::LOOP ), $visits ) + $replies;
	}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits What to ask for.
	 * @return array<K, VisitReply>
	 */
	private function send_once( array $visits, int $seconds ): array {
		$sockets = array_map(
			fn ( Visit $visit ): mixed => $this->request->send( self::target( $visit ), $visit->to_form() ),
			$visits
		);
		$texts   = SelfRequest::read_all( array_filter( $sockets ), $seconds, self::MAX_BYTES );
		$replies = array();

		foreach ( $visits as $key => $visit ) {
			if ( isset( $texts[ $key ] ) ) {
				$replies[ $key ] = VisitReply::parse( $visit, $texts[ $key ] );
			} else {
				$replies[ $key ] = VisitReply::failed(
					null === $sockets[ $key ] ? Failure::UNREACHABLE : Failure::TIMEOUT
				);
			}
		}

		return $replies;
	}

	/**
	 * Gives the request that a visit needs next; null when the reply is its answer.
	 */
	private static function next( Visit $visit, VisitReply $reply ): ?Visit {
		$by_id = $visit->item ? Visit::by_id( $visit->item, $visit->preview ) : $visit;

		if ( $reply->has_missed() && $by_id->url !== $visit->url ) {
			return $by_id;
		}

		// A redirect that only respells the address, as with its scheme or its last slash, is no answer.
		if (
			$reply->record
			&& '' !== $reply->location
			&& self::page_of( $reply->location ) === self::page_of( $visit->url )
		) {
			return new Visit( $reply->location, $visit->item, $visit->preview );
		}

		return null;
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
	private static function target( Visit $visit ): string {
		$url  = (array) wp_parse_url( $visit->url );
		$site = (array) wp_parse_url( site_url( '/' ) );
		$path = (string) ( $url['path'] ?? '/' );

		$is_here = Address::same( (string) Address::origin( $visit->url ), (string) Address::origin( site_url() ) );

		if ( ! $is_here || ! str_starts_with( trailingslashit( $path ), (string) ( $site['path'] ?? '/' ) ) ) {
			return (string) ( $site['path'] ?? '/' );
		}

		// A filter may have left spaces or raw UTF-8 in the permalink, which a request line cannot hold.
		return (string) preg_replace_callback(
			'/[^\x21-\x7e]+/',
			static fn ( array $found ): string => rawurlencode( $found[0] ),
			$path . ( isset( $url['query'] ) ? "?{$url['query']}" : '' )
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Results\Result;
use Chisel\Results\ResultKind;
use WP_Http;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what a visit met, and says what that makes of the item.
 */
final class VisitReply {

	/**
	 * @param int                       $status   The page's HTTP status; 0 when there was no reply.
	 * @param string                    $location Where it redirects, as a whole URL.
	 * @param array<string, mixed>|null $record   What `VisitResponder` found; null when the request never reached it.
	 * @param string                    $failure  Why there is no reply that can be used, as one of `Failure`'s.
	 */
	public function __construct(
		public readonly int $status = 0,
		public readonly string $location = '',
		public readonly ?array $record = null,
		private readonly string $failure = ''
	) {}

	/**
	 * Reads a reply as it came from the socket.
	 */
	public static function parse( Visit $visit, string $http ): self {
		$parts = WP_Http::processResponse( $http );
		$head  = WP_Http::processHeaders( $parts['headers'] );
		$body  = $parts['body'];

		if ( 'chunked' === ( $head['headers']['transfer-encoding'] ?? '' ) ) {
			$body = self::join_chunks( $body );
		}

		$record   = $visit->record_in( $body );
		$status   = (int) ( $record['status'] ?? $head['response']['code'] );
		$location = (array) ( $record['location'] ?? $head['headers']['location'] ?? '' );

		if ( $status < 300 || $status >= 400 || '' === end( $location ) ) {
			return new self( $status, '', $record );
		}

		return new self( $status, WP_Http::make_absolute_url( (string) end( $location ), $visit->url ), $record );
	}

	/**
	 * Decodes a chunked body. WordPress's decoder gives up on one in which a chunk ends with a line break.
	 */
	private static function join_chunks( string $chunked ): string {
		$body   = '';
		$offset = 0;

		while ( preg_match( '/\G([0-9a-f]{1,8})[^\r\n]*\r\n/i', $chunked, $header, 0, $offset ) ) {
			$size    = (int) hexdec( $header[1] );
			$body   .= substr( $chunked, $offset + strlen( $header[0] ), $size );
			$offset += strlen( $header[0] ) + $size + 2;
		}

		return $body;
	}

	public static function failed( string $failure ): self {
		return new self( failure: $failure );
	}

	/**
	 * Says why the visit can tell nothing, as one of `Failure`'s; '' when it can tell.
	 */
	public function failure(): string {
		$is_error = $this->status >= 500 || in_array( $this->status, array( 408, 429 ), true );

		// Without a record, a page that seems to be there was not made by WordPress, or its request died.
		$is_unread = ! $this->record && $this->status < 400 && '' === $this->location;

		return match ( true ) {
			'' !== $this->failure               => $this->failure,
			! empty( $this->record['failure'] ) => (string) $this->record['failure'],
			! empty( $this->record['fatal'] )   => Failure::FATAL,
			0 === $this->status                 => Failure::UNREACHABLE,
			$is_error || $is_unread             => (string) $this->status,
			default                             => '',
		};
	}

	/**
	 * Whether a visitor gets the page that was asked for.
	 */
	public function is_shown(): bool {
		return '' === $this->failure() && ResultKind::Shown === $this->result()->kind;
	}

	/**
	 * Says what a visit that did not fail makes of the item.
	 */
	public function result(): Result {
		if ( $this->leads_to_login() ) {
			return Result::withheld( 'login' );
		}

		if ( preg_match( '#^https?://#i', $this->location ) ) {
			$status = in_array( $this->status, array( 301, 308 ), true ) ? 301 : 302;

			return new Result( ResultKind::Redirect, status: $status, url: esc_url_raw( $this->location ) );
		}

		if ( $this->status >= 300 ) {
			$is_missing = in_array( $this->status, array( 404, 410 ), true );

			return Result::withheld( $is_missing ? 'not_found' : 'refused', $this->status );
		}

		return empty( $this->record['shown'] ) ? Result::withheld( 'taken_over' ) : new Result();
	}

	/**
	 * Whether the address did not lead WordPress to the item, as when rewrite rules are stale or missing.
	 */
	public function has_missed(): bool {
		return $this->record ? ! empty( $this->record['missed'] ) : 404 === $this->status;
	}

	public function leads_to_login(): bool {
		if ( '' === $this->location ) {
			return false;
		}

		$login = wp_parse_url( wp_login_url(), PHP_URL_PATH );
		$path  = (string) wp_parse_url( $this->location, PHP_URL_PATH );

		// Membership plugins have login pages of their own, which are told where to go back to.
		return ( '/' !== $path && $path === $login )
			|| preg_match( '#/(wp-login\.php|log-?in/?|sign-?in/?)$#i', $path )
			|| preg_match( '/[?&]redirect_to=/', $this->location );
	}
}

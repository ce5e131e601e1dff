<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use WP_Http;

defined( 'ABSPATH' ) || exit;

/**
 * Holds the reply to one visit, and gives its facts.
 */
final class VisitReply {

	/**
	 * @param int                       $status         The page's HTTP status; 0 when there was no reply.
	 * @param string                    $location       Where it redirects, as a whole URL.
	 * @param array<string, mixed>|null $record         What `VisitResponder` found; null when it was never reached.
	 * @param string                    $fault          Why the reply cannot be used, as one of `Failure`'s.
	 * @param bool                      $is_challenge   Whether a header says that it is a firewall's challenge.
	 * @param int                       $retry_after    The seconds that it asks to be left alone for; 0 if it does not.
	 * @param bool                      $is_found_by_id Whether the item's permalink did not lead to it.
	 */
	private function __construct(
		public readonly int $status = 0,
		public readonly string $location = '',
		public readonly ?array $record = null,
		private readonly string $fault = '',
		private readonly bool $is_challenge = false,
		public readonly int $retry_after = 0,
		public readonly bool $is_found_by_id = false,
	) {}

	/**
	 * Reads a reply as it came from the socket.
	 *
	 * @param string $asked The URL that the request went to.
	 */
	public static function parse( Visit $visit, string $asked, string $http ): self {
		$parts   = WP_Http::processResponse( $http );
		$head    = WP_Http::processHeaders( $parts['headers'] );
		$headers = array_map(
			static fn ( mixed $values ): string => (string) current( (array) $values ),
			$head['headers'] ?? array()
		);
		$body    = $parts['body'];

		if ( 'chunked' === ( $headers['transfer-encoding'] ?? '' ) ) {
			$body = self::join_chunks( $body );
		}

		$record    = $visit->record_in( $body );
		$status    = (int) ( $record['status'] ?? $head['response']['code'] );
		$location  = (string) ( $record['location'] ?? $headers['location'] ?? '' );
		$redirects = $status >= 300 && $status < 400 && '' !== $location;

		return new self(
			status: $status,
			location: $redirects ? WP_Http::make_absolute_url( $location, $record ? $visit->url : $asked ) : '',
			record: $record,
			fault: 0 === $status ? Failure::UNREACHABLE : (string) ( $record['failure'] ?? '' ),
			// Cloudflare, SiteGround and others each have a header of their own, with one of these values.
			is_challenge: 202 === $status || preg_grep( '/^(challenge|captcha)$/i', $headers ),
			retry_after: (int) ( $record['retry_after'] ?? $headers['retry-after'] ?? 0 ),
		);
	}

	public static function failed( string $failure ): self {
		return new self( fault: $failure );
	}

	/**
	 * Gives this reply as the one that the item's ID got, after its permalink had missed.
	 */
	public function found_by_id(): self {
		return new self( ...array( 'is_found_by_id' => true ) + get_object_vars( $this ) );
	}

	/**
	 * Gives the reply's facts, with those that only the caller knows. `Observation` describes them.
	 */
	public function observe(
		bool $leads_to_site = false,
		bool $has_lasted = false,
		bool $is_page = true
	): Observation {
		$destination = match ( true ) {
			! preg_match( '#^https?://#i', $this->location ) => Destination::Nowhere,
			$this->leads_to_login() => Destination::Login,
			$leads_to_site => Destination::PublicSite,
			default => Destination::Elsewhere,
		};

		return new Observation(
			is_signed: null !== $this->record,
			status: $this->status,
			destination: $destination,
			content: Content::tryFrom( $this->record['content'] ?? '' ) ?? Content::Absent,
			fault: $this->fault,
			is_challenge: $this->is_challenge,
			has_lasted: $has_lasted,
			is_page: $is_page,
		);
	}

	/**
	 * Gives the verdict on the reply by itself.
	 */
	public function verdict(): Verdict {
		return Verdict::of( $this->observe() );
	}

	/**
	 * Whether a visitor gets the page that was asked for.
	 */
	public function is_shown(): bool {
		return Action::Publish === $this->verdict()->action;
	}

	public function is_rate_limited(): bool {
		return Failure::RATE_LIMIT === $this->verdict()->failure();
	}

	/**
	 * Whether the address did not lead WordPress to the item, as when rewrite rules are stale or missing.
	 */
	public function has_missed(): bool {
		return $this->record ? ! empty( $this->record['missed'] ) : 404 === $this->status;
	}

	private function leads_to_login(): bool {
		$login = wp_parse_url( wp_login_url(), PHP_URL_PATH );
		$path  = (string) wp_parse_url( $this->location, PHP_URL_PATH );

		// Membership plugins have login pages of their own, which are told where to go back to.
		return ( '/' !== $path && $path === $login )
			|| preg_match( '#/(wp-login\.php|log-?in/?|sign-?in/?)$#i', $path )
			|| preg_match( '/[?&]redirect_to=/', $this->location );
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
}

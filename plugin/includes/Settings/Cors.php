<?php
/**
 * Cross-origin access to chisel/v1.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

use WP_REST_Request;

/**
 * WordPress lets any origin read its REST API. For `chisel/v1`, only the listed ones may.
 */
final class Cors {

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		// After rest_send_cors_headers().
		add_filter( 'rest_pre_serve_request', $this->restrict( ... ), 11, 3 );
		add_filter( 'rest_allowed_cors_headers', static fn ( array $headers ): array => array( ...$headers, 'X-Chisel-Authorization' ) );
	}

	/**
	 * Takes back what WordPress has allowed.
	 */
	private function restrict( mixed $served, mixed $response, WP_REST_Request $request ): mixed {
		// WordPress matches routes in any case.
		if ( ! preg_match( '~^/chisel/v1(/|$)~i', $request->get_route() ) || headers_sent() ) {
			return $served;
		}

		$origin = get_http_origin();

		// The admin screens call the Site Address, which may be another origin than theirs.
		if ( '' === $origin || Address::origin( admin_url() ) === $origin ) {
			return $served;
		}

		header_remove( 'Access-Control-Allow-Credentials' );

		if ( ! array_intersect( array( '*', $origin ), array( ...$this->settings->cors_origins(), Address::origin( $this->settings->site_url() ) ?? '' ) ) ) {
			header_remove( 'Access-Control-Allow-Origin' );
			header_remove( 'Access-Control-Allow-Methods' );
		}

		return $served;
	}
}

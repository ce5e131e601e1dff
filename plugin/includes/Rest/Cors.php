<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\Settings;
use Chisel\Support\Address;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Lets only the listed origins read `chisel/v1`. WordPress itself lets any origin read its REST
 * API.
 */
final class Cors {

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		// After rest_send_cors_headers().
		add_filter( 'rest_pre_serve_request', $this->restrict( ... ), 11, 3 );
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

		$allowed = array( ...$this->settings->get( 'cors_origins' ), Address::origin( $this->settings->site_url() ) );

		if ( ! array_intersect( array( '*', $origin ), $allowed ) ) {
			header_remove( 'Access-Control-Allow-Origin' );
			header_remove( 'Access-Control-Allow-Methods' );
		}

		return $served;
	}
}

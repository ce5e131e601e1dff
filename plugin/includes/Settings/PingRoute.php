<?php
/**
 * The route for `chisel doctor`.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

use WP_REST_Request;
use WP_REST_Response;

use const Chisel\VERSION;

/**
 * `GET /ping` says which plugin is here, and whether the caller has its secret. It is open even when
 * the API is private, so that a missing plugin can be told from a wrong password.
 */
final class PingRoute {

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_route( ... ) );
	}

	private function add_route(): void {
		register_rest_route(
			'chisel/v1',
			'/ping',
			array(
				'methods'             => 'GET',
				'callback'            => $this->answer( ... ),
				'permission_callback' => '__return_true',
				'args'                => array(
					'proof' => array(
						'description' => __( 'The HMAC-SHA256 of “chisel-doctor” under the whole secret, in hex.', 'chisel' ),
						'type'        => 'string',
						'default'     => '',
					),
				),
			)
		);
	}

	private function answer( WP_REST_Request $request ): WP_REST_Response {
		$reply = array(
			'version'       => VERSION,
			'secretMatches' => hash_equals( hash_hmac( 'sha256', 'chisel-doctor', $this->settings->secret() ), (string) $request['proof'] ),
		);

		return new WP_REST_Response( $reply, 200, array( 'Cache-Control' => 'no-store' ) );
	}
}

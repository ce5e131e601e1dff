<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\Settings;
use WP_REST_Request;
use WP_REST_Response;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /ping`, which tells `chisel doctor` the plugin's version, and whether the caller
 * has its secret.
 *
 * The route is open even when the API is private, so that a missing plugin can be told from a wrong
 * password.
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
						'description' => __(
							'The HMAC-SHA256 of “chisel-doctor” under the whole secret, in hex.',
							'chisel'
						),
						'type'        => 'string',
						'default'     => '',
					),
				),
			)
		);
	}

	private function answer( WP_REST_Request $request ): WP_REST_Response {
		$proof = hash_hmac( 'sha256', 'chisel-doctor', $this->settings->secret() );
		$reply = array(
			'version'       => VERSION,
			'secretMatches' => hash_equals( $proof, (string) $request['proof'] ),
		);

		return new WP_REST_Response( $reply, 200, array( 'Cache-Control' => 'no-store' ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Preview\Addresses;
use Chisel\Preview\PreviewRenderer;
use Chisel\Preview\Tokens;
use WP_Error;
use WP_REST_Request;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /preview`, which gives a token's holder one item as it would look if it were
 * published now.
 */
final class PreviewRoute {

	public function __construct(
		private readonly Tokens $tokens,
		private readonly Addresses $addresses,
		private readonly PreviewRenderer $renderer,
	) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_route( ... ) );
	}

	private function add_route(): void {
		register_rest_route(
			'chisel/v1',
			'/preview',
			array(
				'methods'             => 'GET',
				'callback'            => $this->reply( ... ),
				// The token is the permission, also when the API is private.
				'permission_callback' => '__return_true',
				'args'                => array(
					'token' => array( 'description' => __( 'The token from a preview link.', 'chisel' ) ),
				),
			)
		);
	}

	/**
	 * The item or the refusal, neither of which may be cached.
	 */
	private function reply( WP_REST_Request $request ): WP_REST_Response {
		$item     = $this->item( is_string( $request['token'] ) ? $request['token'] : '' );
		$response = is_wp_error( $item ) ? rest_convert_error_to_response( $item ) : new WP_REST_Response( $item );

		$response->header( 'Cache-Control', 'no-store, private' );

		return $response;
	}

	/**
	 * The item that a token is for.
	 *
	 * @return array<string, mixed>|WP_Error
	 */
	private function item( string $token ): array|WP_Error {
		$grant = $this->tokens->read( $token );
		$post  = $grant ? get_post( $grant->item ) : null;

		// A link gives no more than its maker still has.
		if (
			! $grant
			|| ! $post
			|| ! $this->addresses->can_preview( $post )
			|| ! user_can( $grant->user, 'edit_post', $post->ID )
		) {
			return new WP_Error(
				'chisel_preview_invalid',
				__( 'This preview link does not work. Ask for a new one.', 'chisel' ),
				array( 'status' => 403 )
			);
		}

		if ( $grant->expires <= time() ) {
			return new WP_Error(
				'chisel_preview_expired',
				__( 'This preview link has expired. Ask for a new one.', 'chisel' ),
				array( 'status' => 403 )
			);
		}

		return $this->renderer->render( $post, $grant->with_edits ? $grant->user : 0 );
	}
}

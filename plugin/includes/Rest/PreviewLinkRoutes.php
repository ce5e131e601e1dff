<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Preview\Addresses;
use Chisel\Preview\Links;
use Chisel\Preview\Tokens;
use Closure;
use WP_Error;
use WP_Post;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers the routes with which an item's editor shares its preview, revokes the links, and sets
 * where they open.
 */
final class PreviewLinkRoutes {

	public function __construct(
		private readonly Links $links,
		private readonly Tokens $tokens,
		private readonly Addresses $addresses,
	) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_routes( ... ) );
	}

	private function add_routes(): void {
		$url = array(
			'description' => __( 'Where this item’s previews open. Empty for the usual place.', 'chisel' ),
			'type'        => 'string',
			'required'    => true,
		);

		$this->add_route( 'POST', '/preview-link', $this->share( ... ) );
		$this->add_route( 'DELETE', '/preview-link', $this->revoke( ... ) );
		$this->add_route( 'POST', '/preview-override', $this->override( ... ), array( 'url' => $url ) );
	}

	/**
	 * Declares a route about one item.
	 *
	 * @param non-falsy-string     $path   Below `chisel/v1`.
	 * @param Closure              $reply Takes the item and the request's parameters.
	 * @param array<string, mixed> $args  Its arguments besides `id`.
	 */
	private function add_route( string $method, string $path, Closure $reply, array $args = array() ): void {
		$args['id'] = array(
			'description' => __( 'The item’s ID.', 'chisel' ),
			'type'        => 'integer',
			'minimum'     => 1,
			'required'    => true,
		);

		$may_edit = static fn ( WP_REST_Request $request ): bool => current_user_can( 'edit_post', $request['id'] );

		$answer = function ( WP_REST_Request $request ) use ( $reply ): array|WP_Error {
			$post = get_post( $request['id'] );

			if ( ! $post || ! $this->addresses->can_preview( $post ) ) {
				return new WP_Error(
					'chisel_not_an_item',
					__(
						'This has no preview: it is in the trash, or the public site does not show its type.',
						'chisel'
					),
					array( 'status' => 400 )
				);
			}

			return $reply( $post, $request->get_params() );
		};

		register_rest_route(
			'chisel/v1',
			$path,
			array(
				'methods'             => $method,
				'args'                => $args,
				'permission_callback' => $may_edit,
				'callback'            => $answer,
			)
		);
	}

	/**
	 * Makes a link to share.
	 *
	 * @return array<string, mixed>|WP_Error
	 */
	private function share( WP_Post $post ): array|WP_Error {
		return $this->links->share( $post ) ?? new WP_Error(
			'chisel_no_previews',
			__(
				'The public site does not show previews. An administrator can set a preview URL in Chisel’s settings.',
				'chisel'
			),
			array( 'status' => 409 )
		);
	}

	/**
	 * Ends the item's links.
	 *
	 * @return array<string, mixed>
	 */
	private function revoke( WP_Post $post ): array {
		$this->tokens->revoke( $post->ID );

		return $this->links->describe( $post );
	}

	/**
	 * Sets where the item's previews open.
	 *
	 * @param array{url: string} $params The request's parameters.
	 * @return array<string, mixed>|WP_Error
	 */
	private function override( WP_Post $post, array $params ): array|WP_Error {
		if ( $this->addresses->set_override( $post, $params['url'] ) ) {
			return $this->links->describe( $post );
		}

		return new WP_Error(
			'chisel_invalid_url',
			__( 'Enter a web address with no user name or password, such as https://staging.example.com.', 'chisel' ),
			array( 'status' => 400 )
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\InvalidSettings;
use WP_Error;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers a route that only administrators may call, and that reports mistakes by field.
 */
final class AdminRoute {

	/**
	 * Registers the route.
	 *
	 * @param non-falsy-string                 $path    The route, under `chisel/v1`.
	 * @param callable(WP_REST_Request): mixed $handler Gives the reply, or throws InvalidSettings.
	 * @param callable|null                    $schema  Gives the route's schema.
	 */
	public static function add( string $method, string $path, callable $handler, ?callable $schema = null ): void {
		$endpoint = array(
			'methods'             => $method,
			'permission_callback' => static fn (): bool => current_user_can( 'manage_options' ),
			'callback'            => static fn ( WP_REST_Request $request ): mixed => self::run( $handler, $request ),
		);

		register_rest_route( 'chisel/v1', $path, array( $endpoint ) + array_filter( compact( 'schema' ) ) );
	}

	/**
	 * Runs a handler, and gives its mistakes the shape of WordPress's argument errors.
	 */
	private static function run( callable $handler, WP_REST_Request $request ): mixed {
		try {
			return $handler( $request );
		} catch ( InvalidSettings $fault ) {
			$data = array(
				'status' => 400,
				'params' => $fault->fields,
			);

			return new WP_Error( 'rest_invalid_param', $fault->getMessage(), $data );
		}
	}

	/**
	 * Says why the user may not have WordPress call a URL; null when they may. On a network, a site's
	 * administrator does not own the server, and the log would show them what its private services reply.
	 */
	public static function objection_to( string $url ): ?string {
		if ( is_multisite() && ! is_super_admin() && ! wp_http_validate_url( $url ) ) {
			return __( 'Only a network administrator can enter an address that is not public.', 'chisel' );
		}

		return null;
	}
}

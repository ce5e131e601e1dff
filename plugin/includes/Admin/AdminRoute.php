<?php
/**
 * What the admin screen's routes share.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Settings\InvalidSettings;
use WP_Error;
use WP_REST_Request;

/**
 * A route that only administrators may call, and that reports mistakes by field.
 */
final class AdminRoute {

	/**
	 * Registers one.
	 *
	 * @param non-falsy-string                 $path    The route, under `chisel/v1`.
	 * @param callable(WP_REST_Request): mixed $handler Gives the reply, or throws InvalidSettings.
	 */
	public static function add( string $method, string $path, callable $handler ): void {
		register_rest_route(
			'chisel/v1',
			$path,
			array(
				'methods'             => $method,
				'permission_callback' => static fn (): bool => current_user_can( 'manage_options' ),
				'callback'            => static function ( WP_REST_Request $request ) use ( $handler ): mixed {
					try {
						return $handler( $request );
					} catch ( InvalidSettings $fault ) {
						// The shape of WordPress's own argument errors.
						$data = array(
							'status' => 400,
							'params' => $fault->fields,
						);

						return new WP_Error( 'rest_invalid_param', $fault->getMessage(), $data );
					}
				},
			)
		);
	}

	/**
	 * Why the user may not have WordPress call a URL, if so. On a network, a site's administrator
	 * does not own the server, and the log would show them what its private services reply.
	 */
	public static function objection_to( string $url ): ?string {
		return is_multisite() && ! is_super_admin() && ! wp_http_validate_url( $url )
			? __( 'Only a network administrator can enter an address that is not public.', 'chisel' )
			: null;
	}
}

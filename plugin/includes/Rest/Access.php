<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\Settings;
use WP_Error;
use WP_REST_Request;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Decides who may read the two public routes: anyone, unless the API is private.
 *
 * Some proxies drop `Authorization`, and a web server with a password of its own needs that header for itself.
 * So a second header may carry the application password, or the word `none`.
 */
final class Access {

	public const HEADER = 'X-Chisel-Authorization';

	private const ROUTES = '#^/chisel/v1/(changes|get_items|preview|ping|block-attributes)/?$#i';

	/** Those of them that need no password, so that a wrong one is no fault there. */
	private const OPEN_ROUTES = '#^/chisel/v1/(ping|block-attributes)/?$#i';

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		// Early, for plugins that refuse every logged-out request.
		add_filter( 'rest_authentication_errors', $this->authenticate( ... ), 1 );
		add_filter( 'rest_authentication_errors', $this->explain( ... ), 91 );
		add_filter(
			'rest_allowed_cors_headers',
			static fn ( mixed $names ): array => array( ...(array) $names, self::HEADER )
		);
	}

	/**
	 * The routes' permission callback.
	 */
	public function check( WP_REST_Request $request ): bool|WP_Error {
		if ( ! $this->settings->get( 'private_api' ) ) {
			return true;
		}

		$header = $request->get_header( self::HEADER ) ?? $request->get_header( 'Authorization' );
		$user   = is_user_logged_in() ? wp_get_current_user() : self::user( (string) $header );

		if ( $user?->has_cap( 'read' ) ) {
			return true;
		}

		if ( $user || ( 'none' !== $header && ( $header || isset( $_SERVER['PHP_AUTH_USER'] ) ) ) ) {
			return self::invalid();
		}

		$message = __(
			'This API is private, and no application password arrived. Send one in the Authorization header or, if a proxy drops that, in X-Chisel-Authorization.',
			'chisel'
		);

		return new WP_Error( 'chisel_auth_required', $message, array( 'status' => 401 ) );
	}

	private function authenticate( mixed $result ): mixed {
		// phpcs:ignore WordPress.Security.ValidatedSanitizedInput -- Only compared with a hash.
		$header = $_SERVER['HTTP_X_CHISEL_AUTHORIZATION'] ?? null;
		$user   = $header && self::is_route( self::ROUTES ) && ! is_user_logged_in() ? self::user( $header ) : null;

		if ( $user ) {
			wp_set_current_user( $user->ID );
		}

		return $result;
	}

	/**
	 * Gives core's refusals of a password one code, which also keeps user names from being probed.
	 */
	private function explain( mixed $result ): mixed {
		$refusal    = $GLOBALS['wp_rest_application_password_status'] ?? null;
		$is_refusal = $result instanceof WP_Error && $refusal === $result;

		if ( ! $is_refusal || ! self::is_route( self::ROUTES ) ) {
			return $result;
		}

		// Core has taken the web server's password for an application password.
		$is_mistaken = 'none' === sanitize_key( $_SERVER['HTTP_X_CHISEL_AUTHORIZATION'] ?? '' ) || is_user_logged_in();

		return $is_mistaken || self::is_route( self::OPEN_ROUTES ) ? null : self::invalid();
	}

	private static function is_route( string $pattern ): bool {
		$route = $GLOBALS['wp']->query_vars['rest_route'] ?? '';

		return is_string( $route ) && preg_match( $pattern, $route );
	}

	private static function user( string $header ): ?WP_User {
		if ( ! preg_match( '/^Basic\s+(\S+)$/i', $header, $found ) ) {
			return null;
		}

		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- Basic auth.
		$pair = explode( ':', (string) base64_decode( $found[1], true ), 2 );
		$user = isset( $pair[1] ) ? wp_authenticate_application_password( null, $pair[0], $pair[1] ) : null;

		return $user instanceof WP_User ? $user : null;
	}

	private static function invalid(): WP_Error {
		if ( wp_is_application_passwords_available() ) {
			$message = __(
				'The user name or application password is wrong. Make a new password under Users > Profile.',
				'chisel'
			);
		} else {
			$message = __(
				'This WordPress accepts no application passwords. They need HTTPS, and a plugin may have turned them off.',
				'chisel'
			);
		}

		return new WP_Error( 'chisel_auth_invalid', $message, array( 'status' => 401 ) );
	}
}

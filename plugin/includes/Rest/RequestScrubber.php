<?php

declare(strict_types=1);

namespace Chisel\Rest;

use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

// The request is hidden and put back, never read.
// phpcs:disable WordPress.Security

/**
 * Hides from other plugins whatever a request for content carries beyond its own arguments.
 *
 * Plugins pick a language or a currency from the query, a cookie or a header as they load, long before a
 * render hides the request. What they picked would be stored for everyone.
 */
final class RequestScrubber {

	private const ROUTES = '#/chisel/v1/(changes|get_items|preview)/?$#i';

	/** The routes' arguments. WordPress's own start with an underscore. */
	private const ARGUMENTS = '/^(rest_route|since|per_page|type|id|page|token|_.*)$/';

	/** @var array{array<mixed>, array<mixed>, array<mixed>} The query, the cookies and `$_REQUEST` as they came. */
	private array $original;

	public function register(): void {
		$route = $_GET['rest_route'] ?? explode( '?', $_SERVER['REQUEST_URI'] ?? '' )[0];

		// A request made inside PHP has only its parameters to hide.
		add_filter( 'rest_pre_dispatch', self::hide_parameters( ... ), PHP_INT_MIN, 3 );

		if ( ! is_string( $route ) || ! preg_match( self::ROUTES, $route ) ) {
			return;
		}

		$this->original = array( $_GET, $_COOKIE, $_REQUEST );

		unset( $_SERVER['HTTP_ACCEPT_LANGUAGE'] );
		self::hide();

		// A plugin that closes the REST API may let a client in by a key in its query or a cookie.
		foreach ( array( 'determine_current_user', 'rest_authentication_errors' ) as $hook ) {
			add_filter( $hook, $this->restore( ... ), PHP_INT_MIN );
			add_filter( $hook, self::hide( ... ), PHP_INT_MAX );
		}
	}

	private static function hide( mixed $value = null ): mixed {
		$_GET     = self::only_arguments( $_GET );
		$_REQUEST = self::only_arguments( $_REQUEST );
		$_COOKIE  = array_intersect_key(
			$_COOKIE,
			array_flip( preg_grep( '/^wordpress/', array_keys( $_COOKIE ) ) ?: array() )
		);

		return $value;
	}

	private function restore( mixed $value ): mixed {
		list( $query, $cookies, $request ) = wp_slash( $this->original );

		$_GET     += $query;
		$_COOKIE  += $cookies;
		$_REQUEST += $request;

		return $value;
	}

	private static function hide_parameters( mixed $result, mixed $server, WP_REST_Request $request ): mixed {
		if ( preg_match( self::ROUTES, $request->get_route() ) ) {
			$request->set_query_params( self::only_arguments( $request->get_query_params() ) );
			$request->set_body_params( array() );
			$request->set_body( '' );
		}

		return $result;
	}

	/**
	 * @param array<mixed> $query Arguments by name.
	 * @return array<mixed>
	 */
	private static function only_arguments( array $query ): array {
		return array_intersect_key(
			$query,
			array_flip( preg_grep( self::ARGUMENTS, array_keys( $query ) ) ?: array() )
		);
	}
}

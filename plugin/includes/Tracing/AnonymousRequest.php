<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Chisel\Support\Hooks;
use Closure;

defined( 'ABSPATH' ) || exit;

// The request is hidden and put back, never read.
// phpcs:disable WordPress.Security.NonceVerification, WordPress.WP.GlobalVariablesOverride

/**
 * Makes the current request look like a logged-out visitor's while something renders.
 *
 * A render is stored for everyone, so nothing of the real request may reach it: not the account,
 * language, cookies, query, browser, host or scheme.
 */
final class AnonymousRequest {

	private bool $is_active = false;

	/** @var array<string, mixed> */
	private array $remembered = array();

	/**
	 * Whether something is being rendered.
	 */
	public function is_active(): bool {
		return $this->is_active;
	}

	/**
	 * Does work once for all the items of one `run()`, because items share their terms and authors.
	 *
	 * @template T
	 * @param string        $key  Names the result.
	 * @param callable(): T $work Gives it.
	 * @return T
	 */
	public function once( string $key, callable $work ): mixed {
		if ( ! $this->is_active ) {
			return $work();
		}

		return $this->remembered[ $key ] ??= $work();
	}

	/**
	 * Forgets the results of `once()`.
	 */
	public function forget(): void {
		$this->remembered = array();
	}

	/**
	 * @template T
	 * @param callable(): T $work Runs as the visitor.
	 * @return T
	 */
	public function run( callable $work ): mixed {
		if ( $this->is_active ) {
			return $work();
		}

		$request  = array( $_GET, $_POST, $_REQUEST, $_COOKIE, $_SERVER );
		$user     = get_current_user_id();
		$switched = switch_to_locale( get_locale() );
		$unhook   = $this->begin( trailingslashit( (string) get_option( 'home' ) ) );

		wp_set_current_user( 0 );

		try {
			return $work();
		} finally {
			$unhook();

			list( $_GET, $_POST, $_REQUEST, $_COOKIE, $_SERVER ) = $request;
			wp_set_current_user( $user );
			$this->is_active  = false;
			$this->remembered = array();

			if ( $switched ) {
				restore_previous_locale();
			}
		}
	}

	/**
	 * Replaces the request with a visitor's plain GET for a URL.
	 *
	 * @return Closure(): void Removes the filter that goes with it.
	 */
	public function begin( string $url ): Closure {
		wp_parse_str( (string) wp_parse_url( $url, PHP_URL_QUERY ), $_GET );

		$_POST    = array();
		$_REQUEST = $_GET;
		$_COOKIE  = array();
		$_SERVER  = self::server( $url );

		$this->is_active = true;

		// A headless WordPress hides itself from search engines. That must not hide the public site.
		return Hooks::add( array( 'pre_option_blog_public' => static fn (): string => '1' ) );
	}

	/**
	 * Gives `$_SERVER` for a plain request to a URL.
	 *
	 * @return array<string, mixed>
	 */
	private static function server( string $url ): array {
		$parts  = (array) wp_parse_url( $url );
		$query  = $parts['query'] ?? '';
		$secure = 'https' === ( $parts['scheme'] ?? '' );
		$host   = $parts['host'] ?? '';

		$headers = preg_grep(
			'/^(REDIRECT_)?(HTTP_|REMOTE_USER)|^(PHP_AUTH|CONTENT|GEOIP)_|^AUTH_TYPE$/',
			array_keys( $_SERVER )
		) ?: array();

		return array(
			'HTTP_HOST'       => isset( $parts['port'] ) ? "$host:{$parts['port']}" : $host,
			'HTTP_USER_AGENT' => '',
			'HTTPS'           => $secure ? 'on' : 'off',
			'SERVER_NAME'     => $host,
			'SERVER_PORT'     => (string) ( $parts['port'] ?? ( $secure ? 443 : 80 ) ),
			'REQUEST_METHOD'  => 'GET',
			'REQUEST_URI'     => ( $parts['path'] ?? '/' ) . ( '' === $query ? '' : "?$query" ),
			'QUERY_STRING'    => $query,
			// An address that is reserved for examples. A gate may let the server's own address in.
			'REMOTE_ADDR'     => '192.0.2.1',
		) + array_diff_key( $_SERVER, array_flip( $headers ) );
	}
}

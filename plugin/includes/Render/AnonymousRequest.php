<?php

declare(strict_types=1);

namespace Chisel\Render;

use Chisel\Support\Hooks;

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

		$_GET     = array();
		$_POST    = array();
		$_REQUEST = array();
		$_COOKIE  = array();
		$_SERVER  = $this->server();

		wp_set_current_user( 0 );
		$this->is_active = true;

		try {
			// A headless WordPress hides itself from search engines. That must not hide the public site.
			return Hooks::during( array( 'pre_option_blog_public' => static fn (): string => '1' ), $work );
		} finally {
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
	 * `$_SERVER` for a plain request to the home page.
	 *
	 * @return array<string, mixed>
	 */
	private function server(): array {
		$home   = (array) wp_parse_url( (string) get_option( 'home' ) );
		$secure = 'https' === ( $home['scheme'] ?? '' );
		$host   = $home['host'] ?? '';

		$headers = preg_grep( '/^(REDIRECT_)?HTTP_|^PHP_AUTH_/', array_keys( $_SERVER ) ) ?: array();

		return array(
			'HTTP_HOST'       => isset( $home['port'] ) ? "$host:{$home['port']}" : $host,
			'HTTP_USER_AGENT' => '',
			'HTTPS'           => $secure ? 'on' : 'off',
			'SERVER_NAME'     => $host,
			'SERVER_PORT'     => (string) ( $home['port'] ?? ( $secure ? 443 : 80 ) ),
			'REQUEST_METHOD'  => 'GET',
			'REQUEST_URI'     => trailingslashit( $home['path'] ?? '' ),
			'QUERY_STRING'    => '',
		) + array_diff_key( $_SERVER, array_flip( $headers ) );
	}
}

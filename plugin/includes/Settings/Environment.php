<?php
/**
 * Settings that come from the server.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

/**
 * Reads constants and environment variables, which win over the admin screen.
 */
final class Environment {

	/**
	 * The value, or '' when neither a constant nor a variable gives one.
	 *
	 * @param string $name Such as `CHISEL_SITE`.
	 */
	public static function get( string $name ): string {
		$name = self::name( $name );

		// Only the process's own: asking the web server during shutdown crashes Playground.
		$value = defined( $name ) ? constant( $name ) : getenv( $name, true );

		if ( false === $value ) {
			// Web servers, and loaders of .env files, fill these.
			$value = $_ENV[ $name ] ?? $_SERVER[ $name ] ?? ''; // phpcs:ignore WordPress.Security.ValidatedSanitizedInput -- Set by the server; a visitor's headers start with HTTP_.
		}

		return is_scalar( $value ) ? trim( (string) $value ) : '';
	}

	/**
	 * The name for the current site. A network shares one wp-config.php, so every site but the
	 * main one adds its ID: `CHISEL_SITE_2`.
	 *
	 * @param string $name Such as `CHISEL_SITE`.
	 */
	public static function name( string $name ): string {
		return is_main_site() ? $name : $name . '_' . get_current_blog_id();
	}
}

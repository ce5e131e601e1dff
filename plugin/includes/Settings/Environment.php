<?php

declare(strict_types=1);

namespace Chisel\Settings;

defined( 'ABSPATH' ) || exit;

/**
 * Reads settings from constants and environment variables, which win over the admin screen.
 */
final class Environment {

	/**
	 * The value, or '' when neither a constant nor a variable gives one.
	 *
	 * @param string $name Such as `CHISEL_SITE`.
	 */
	public static function get( string $name ): string {
		$name = self::name( $name );

		// Read only the process's variables: asking the web server during shutdown crashes Playground.
		$value = defined( $name ) ? constant( $name ) : getenv( $name, true );

		if ( false === $value ) {
			// Web servers, and loaders of .env files, fill these arrays. A visitor's headers start with HTTP_.
			// phpcs:ignore WordPress.Security.ValidatedSanitizedInput
			$value = $_ENV[ $name ] ?? $_SERVER[ $name ] ?? '';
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

	/**
	 * Tells an administrator why a value cannot be changed on the screen.
	 *
	 * @param string $name The constant or variable that gives the value.
	 */
	public static function locked_message( string $name ): string {
		return sprintf(
			/* translators: %s: the name of a constant. */
			__( 'This is set by %s. Change it in wp-config.php or the server’s environment.', 'chisel' ),
			$name
		);
	}
}

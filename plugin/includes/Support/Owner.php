<?php

declare(strict_types=1);

namespace Chisel\Support;

use ReflectionFunction;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Says whose code a file or a hook's callback is.
 */
enum Owner {

	case Core;
	case Chisel;
	case Theme;

	/** Any other code: a plugin, a must-use plugin or a drop-in. */
	case Plugin;

	/** Core's functions that only other code hooks, as in `add_action( 'template_redirect', 'auth_redirect' )`. */
	private const BORROWED = '/^(auth_redirect|wp_die|wp_robots_no_robots|__return_\w+)$/';

	public static function of_file( string $file ): self {
		foreach ( self::folders() as $folder => $owner ) {
			if ( str_starts_with( wp_normalize_path( $file ), $folder ) ) {
				return $owner;
			}
		}

		return self::Plugin;
	}

	/**
	 * @param mixed $callback As it was given to `add_filter()`.
	 */
	public static function of_callback( mixed $callback ): self {
		if ( is_string( $callback ) && preg_match( self::BORROWED, $callback ) ) {
			return self::Plugin;
		}

		// Core hooks some functions that it loads only in the admin.
		if ( ! is_callable( $callback ) ) {
			return self::Core;
		}

		$file = ( new ReflectionFunction( $callback( ... ) ) )->getFileName();

		return false === $file ? self::Core : self::of_file( $file );
	}

	/**
	 * Whether this owner has a callback on any of these hooks.
	 */
	public function hooks( string ...$hooks ): bool {
		global $wp_filter;

		foreach ( $hooks as $hook ) {
			foreach ( $wp_filter[ $hook ]->callbacks ?? array() as $of_priority ) {
				foreach ( array_column( $of_priority, 'function' ) as $callback ) {
					if ( self::of_callback( $callback ) === $this ) {
						return true;
					}
				}
			}
		}

		return false;
	}

	/**
	 * Runs code before and after each of this owner's callbacks on an action.
	 *
	 * The callbacks keep their names and places, so `remove_action()` still finds them.
	 */
	public function surround( string $action, callable $before, callable $after ): void {
		global $wp_filter;

		foreach ( $wp_filter[ $action ]->callbacks ?? array() as $priority => $of_priority ) {
			foreach ( $of_priority as $name => list( 'function' => $callback ) ) {
				if ( self::of_callback( $callback ) !== $this ) {
					continue;
				}

				$surrounded = static function ( mixed ...$arguments ) use ( $callback, $before, $after ): void {
					$before();
					$callback( ...$arguments );
					$after();
				};

				$wp_filter[ $action ]->callbacks[ $priority ][ $name ]['function'] = $surrounded;
			}
		}
	}

	/**
	 * @return array<string, self> By folder, both as configured and with links resolved, as PHP reports files.
	 */
	private static function folders(): array {
		static $by_theme = array();

		$theme = get_stylesheet();

		if ( isset( $by_theme[ $theme ] ) ) {
			return $by_theme[ $theme ];
		}

		$owners = array(
			ABSPATH . WPINC            => self::Core,
			ABSPATH . 'wp-admin'       => self::Core,
			dirname( FILE )            => self::Chisel,
			get_stylesheet_directory() => self::Theme,
			get_template_directory()   => self::Theme,
		);

		foreach ( $owners as $folder => $owner ) {
			$by_theme[ $theme ][ wp_normalize_path( "$folder/" ) ]                               = $owner;
			$by_theme[ $theme ][ wp_normalize_path( ( realpath( $folder ) ?: $folder ) . '/' ) ] = $owner;
		}

		return $by_theme[ $theme ];
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

use Closure;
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
		$file = strtr( $file, '\\', '/' );

		foreach ( self::folders() as $folder => $owner ) {
			if ( str_starts_with( $file, $folder ) ) {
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
	 * Takes all of this owner's closures off their hooks, for the rest of the request.
	 */
	public function unhook(): void {
		global $wp_filter;

		foreach ( $wp_filter as $name => $hook ) {
			foreach ( $hook->callbacks as $priority => $of_priority ) {
				foreach ( array_column( $of_priority, 'function' ) as $callback ) {
					if ( $callback instanceof Closure && self::of_callback( $callback ) === $this ) {
						remove_filter( $name, $callback, $priority );
					}
				}
			}
		}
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
		static $folders = null;

		if ( null === $folders ) {
			// Finding the theme reads options, and a listener for those may ask whose code reads them.
			$folders  = self::Core->owning( ABSPATH . WPINC, ABSPATH . 'wp-admin' );
			$folders += self::Chisel->owning( dirname( FILE ) );
			$folders += self::Theme->owning( get_theme_root(), get_stylesheet_directory(), get_template_directory() );
		}

		return $folders;
	}

	/**
	 * @return array<string, self>
	 */
	private function owning( string ...$folders ): array {
		$spellings = array_filter( array( ...$folders, ...array_map( 'realpath', $folders ) ) );

		return array_fill_keys(
			array_map( static fn ( string $folder ): string => strtr( "$folder/", '\\', '/' ), $spellings ),
			$this
		);
	}
}

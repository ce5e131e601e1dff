<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the active plugins that this request has not loaded.
 *
 * WordPress passes over a plugin whose folder is away, as during an update by FTP. If that plugin is a
 * paywall, the request shows everything to everyone.
 */
final class MissingCode {

	/** @var array<string> The plugins that were active as the request began. */
	private static array $active = array();

	/** @var list<string>|null */
	private static ?array $missing = null;

	/**
	 * Notes the active plugins. Call it as the plugin loads, because the request may go on to change them.
	 */
	public static function note_active_plugins(): void {
		$of_network = is_multisite() ? (array) get_site_option( 'active_sitewide_plugins', array() ) : array();
		$plugins    = array( ...array_values( (array) get_option( 'active_plugins' ) ), ...array_keys( $of_network ) );

		self::$active = array_filter( $plugins, static fn ( mixed $file ): bool => is_string( $file ) && '' !== $file );
	}

	/**
	 * @return list<string> Each plugin's file. Ask only once WordPress has loaded.
	 */
	public static function names(): array {
		if ( null === self::$missing ) {
			self::$missing = array_values( array_filter( self::$active, self::is_unloaded( ... ) ) );
		}

		return self::$missing;
	}

	private static function is_unloaded( string $plugin ): bool {
		// PHP names a file by its real path, which a link changes.
		$real = realpath( WP_PLUGIN_DIR . "/$plugin" );

		foreach ( get_included_files() as $file ) {
			if ( $file === $real || str_ends_with( strtr( $file, '\\', '/' ), "/$plugin" ) ) {
				return false;
			}
		}

		return true;
	}
}

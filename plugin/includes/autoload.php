<?php
/**
 * Loads `Chisel\Folder\Name` from `Folder/Name.php`, so that the plugin needs no Composer.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel;

defined( 'ABSPATH' ) || exit;

spl_autoload_register(
	static function ( string $name ): void {
		if ( ! str_starts_with( $name, 'Chisel\\' ) ) {
			return;
		}

		$file = __DIR__ . strtr( substr( $name, strlen( 'Chisel' ) ), '\\', '/' ) . '.php';

		if ( is_file( $file ) ) {
			require $file;
		}
	}
);

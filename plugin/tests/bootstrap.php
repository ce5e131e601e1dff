<?php
/**
 * Loads the installed WordPress that the test command has started.
 *
 * @package Chisel
 */

declare(strict_types=1);

if ( ! getenv( 'WORDPRESS_DIR' ) ) {
	echo "These tests need a running WordPress. Run them with: npm test -- php\n";
	exit( 1 );
}

$_SERVER['HTTP_HOST']       = getenv( 'WORDPRESS_HOST' );
$_SERVER['SERVER_NAME']     = '127.0.0.1';
$_SERVER['SERVER_PROTOCOL'] = 'HTTP/1.1';
$_SERVER['REMOTE_ADDR']     = '127.0.0.1';
$_SERVER['REQUEST_METHOD']  = 'GET';
$_SERVER['REQUEST_URI']     = '/';

// PHPUnit includes this file from a method, and WordPress expects these in the global scope.
global $table_prefix, $wp_version, $wp_db_version, $wpdb, $wp_filter;

require getenv( 'WORDPRESS_DIR' ) . '/wp-load.php';

spl_autoload_register(
	static function ( string $name ): void {
		$file = __DIR__ . strtr( substr( $name, strlen( 'Chisel\\Tests' ) ), '\\', '/' ) . '.php';

		if ( str_starts_with( $name, 'Chisel\\Tests\\' ) && is_file( $file ) ) {
			require $file;
		}
	}
);

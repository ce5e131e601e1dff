<?php
/**
 * WordPress's rewrite rules, for PHP's built-in server.
 *
 * @package Chisel
 */

declare(strict_types=1);

$chisel_script = ( static function (): ?string {
	$root = $_SERVER['DOCUMENT_ROOT'];
	$base = (string) getenv( 'WORDPRESS_BASE' );
	$path = rawurldecode( explode( '?', $_SERVER['REQUEST_URI'] )[0] );

	if (
		! str_starts_with( "$path/", "$base/" )
		|| str_contains( $path, '/../' )
		|| is_file( $root . $path )
		|| is_file( "$root$path/index.php" )
	) {
		return null;
	}

	// The sites of a network share one set of files.
	$shared = preg_replace(
		'#^/[\w-]+(?=/(wp-(admin|content|includes)/|[\w-]+\.php$))#',
		'',
		substr( $path, strlen( $base ) )
	);
	$file   = $base . $shared . ( str_ends_with( $path, '/' ) ? 'index.php' : '' );

	return is_file( $root . $file ) ? $file : "$base/index.php";
} )();

if ( null === $chisel_script ) {
	return false;
}

if ( ! str_ends_with( $chisel_script, '.php' ) ) {
	header( "Location: $chisel_script" );
	return true;
}

$_SERVER['SCRIPT_FILENAME'] = $_SERVER['DOCUMENT_ROOT'] . $chisel_script;
$_SERVER['SCRIPT_NAME']     = $chisel_script;
$_SERVER['PHP_SELF']        = $chisel_script;
unset( $_SERVER['PATH_INFO'] );

chdir( dirname( $_SERVER['SCRIPT_FILENAME'] ) );
require $_SERVER['SCRIPT_FILENAME'];

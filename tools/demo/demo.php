<?php
/**
 * Plugin Name: Chisel demo
 * Description: Fills a development site with demo content, and turns Chisel on. Not for a real site.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Demo;

add_action( 'wp_loaded', __NAMESPACE__ . '\set_up' );
add_action( 'init', __NAMESPACE__ . '\log_in_browsers_only', 0 );
add_action( 'http_api_curl', __NAMESPACE__ . '\reach_out_of_docker' );

/**
 * Runs at the first request, and again when the password or WordPress's version changes.
 */
function set_up(): void {
	// Playground loads WordPress as it boots too, and afterwards resets the permalinks.
	if ( wp_installing() || ! ( wp_using_themes() || is_admin() ) ) {
		return;
	}

	$password = defined( 'DEMO_PASSWORD' ) ? (string) DEMO_PASSWORD : '';
	$state    = '1:' . get_bloginfo( 'version' ) . ':' . wp_hash( $password );
	$last     = get_option( 'demo_state' );

	if ( $state === $last ) {
		return;
	}

	require_once ABSPATH . 'wp-admin/includes/upgrade.php';
	wp_upgrade();

	if ( is_wp_error( validate_theme_requirements( get_stylesheet() ) ) ) {
		switch_theme( WP_DEFAULT_THEME );
	}

	if ( '' !== $password ) {
		wp_set_password( $password, 1 );
	}

	if ( false === $last ) {
		require_once __DIR__ . '/demo/seed.php';
		seed();
		activate_plugins( preg_grep( '#/chisel\.php$#', array_keys( get_plugins() ) ) ?: array() );
	}

	// The site is not up yet, and asks for changes when it is.
	remove_all_actions( 'chisel_changed' );

	update_option( 'demo_state', $state );
}

/**
 * Under wp-env, Playground logs every visitor in by a redirect, which a build would follow for ever.
 */
function log_in_browsers_only(): void {
	if ( ! str_contains( $_SERVER['HTTP_ACCEPT'] ?? '', 'text/html' ) ) {
		remove_action( 'init', 'playground_auto_login', 1 );
	}
}

/**
 * In a container, the site's loopback address is the container's own.
 */
function reach_out_of_docker( mixed $handle ): void {
	if ( file_exists( '/.dockerenv' ) && defined( 'CHISEL_SITE' ) ) {
		$port = wp_parse_url( CHISEL_SITE, PHP_URL_PORT );

		curl_setopt( $handle, CURLOPT_CONNECT_TO, array( ":$port:host.docker.internal:$port" ) );
	}
}

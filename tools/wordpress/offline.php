<?php
/**
 * Plugin Name: Offline
 * Description: Keeps WordPress from asking wordpress.org, which logs a warning, and from sending mail.
 *
 * @package Chisel
 */

declare(strict_types=1);

foreach ( array(
	'core'    => 'wp_version_check',
	'plugins' => 'wp_update_plugins',
	'themes'  => 'wp_update_themes',
) as $kind => $check ) {
	remove_action( 'admin_init', "_maybe_update_$kind" );

	$screens = array( "load-$kind.php", 'load-update.php', 'load-update-core.php' );

	foreach ( array( $check, ...$screens, 'upgrader_process_complete' ) as $hook ) {
		add_action( $hook, static fn () => remove_action( $hook, $check ), 9 );
	}
}

remove_action( 'init', 'wp_schedule_update_checks' );
remove_action( 'enqueue_block_editor_assets', 'wp_enqueue_editor_block_directory_assets' );

add_filter( 'should_load_remote_block_patterns', '__return_false' );
add_filter( 'translations_api', static fn (): array => array( 'translations' => array() ) );
add_filter( 'pre_wp_mail', '__return_true' );

<?php
/**
 * Installs the WordPress in the current folder, with a user for each role and no content.
 *
 * @package Chisel
 */

declare(strict_types=1);

const WP_INSTALLING = true;

$_SERVER['HTTP_HOST'] = 'localhost';

require getcwd() . '/wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';

wp_install( 'Test Site', 'admin', 'admin@example.com', true, '', 'password' );

foreach ( array( 'editor', 'author', 'subscriber' ) as $login ) {
	wp_insert_user(
		array(
			'user_login'   => $login,
			'user_pass'    => 'password',
			'user_email'   => "$login@example.com",
			'display_name' => ucfirst( $login ),
			'role'         => $login,
		)
	);
}

foreach ( get_posts(
	array(
		'post_type'   => 'any',
		'post_status' => 'any',
	)
) as $sample ) {
	wp_delete_post( $sample->ID, true );
}

// The welcome guides would cover the editor.
foreach ( get_users() as $user ) {
	$seen = array( 'welcomeGuide' => false );

	update_user_meta(
		$user->ID,
		'wp_persisted_preferences',
		array(
			'core'           => array( 'enableChoosePatternModal' => false ),
			'core/edit-post' => $seen,
			'core/edit-site' => $seen,
			'_modified'      => gmdate( 'c' ),
		)
	);
}

update_option( 'wp_page_for_privacy_policy', 0 );
update_option( 'default_pingback_flag', 0 );
update_option( 'show_avatars', 0 );
update_option( 'admin_email_lifespan', PHP_INT_MAX );

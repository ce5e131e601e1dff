<?php
/**
 * Plugin Name: Agency example
 * Description: Adds the projects, the menus and the phone number that Chisel's example site shows.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Agency;

add_action( 'init', __NAMESPACE__ . '\register' );
add_action( 'admin_init', __NAMESPACE__ . '\add_phone_field' );
add_filter(
	'chisel_site_fields',
	static fn ( array $fields ): array => $fields + array( 'phone' => get_option( 'agency_phone', '' ) )
);

function register(): void {
	register_nav_menu( 'primary', 'Header' );
	register_nav_menu( 'legal', 'Small print' );

	register_post_type(
		'project',
		array(
			'label'        => 'Projects',
			'public'       => true,
			'show_in_rest' => true,
			'has_archive'  => 'projects',
			'supports'     => array( 'title', 'editor', 'excerpt', 'author', 'thumbnail', 'custom-fields' ),
		)
	);

	$types = array(
		'client' => 'string',
		'year'   => 'integer',
		'cover'  => 'integer',
		'sequel' => 'integer',
	);

	foreach ( $types as $key => $type ) {
		register_post_meta(
			'project',
			$key,
			array(
				'type'         => $type,
				'single'       => true,
				'show_in_rest' => true,
			)
		);
	}
}

/**
 * Puts the phone number under Settings > General.
 */
function add_phone_field(): void {
	$print = static function (): void {
		$phone = get_option( 'agency_phone' );

		printf( '<input id="agency_phone" name="agency_phone" type="tel" value="%s">', esc_attr( $phone ) );
	};

	register_setting( 'general', 'agency_phone', array( 'sanitize_callback' => 'sanitize_text_field' ) );
	add_settings_field( 'agency_phone', 'Phone', $print, 'general', 'default', array( 'label_for' => 'agency_phone' ) );
}

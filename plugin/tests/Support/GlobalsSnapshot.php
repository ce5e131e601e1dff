<?php

declare(strict_types=1);

namespace Chisel\Tests\Support;

use WP_Block_Type_Registry;

/**
 * Undoes what a test leaves in WordPress's memory: hooks, registrations, the request and caches.
 */
final class GlobalsSnapshot {

	private const NAMES = array(
		'_COOKIE',
		'_GET',
		'_POST',
		'_REQUEST',
		'_SERVER',
		'_wp_additional_image_sizes',
		'_wp_post_type_features',
		'_wp_registered_nav_menus',
		'_wp_theme_features',
		'current_screen',
		'current_user',
		'pagenow',
		'post',
		'shortcode_tags',
		'wp',
		'wp_actions',
		'wp_current_filter',
		'wp_filter',
		'wp_filters',
		'wp_meta_keys',
		'wp_post_statuses',
		'wp_post_types',
		'wp_query',
		'wp_rest_additional_fields',
		'wp_rest_application_password_status',
		'wp_rest_application_password_uuid',
		'wp_rest_server',
		'wp_rewrite',
		'wp_roles',
		'wp_scripts',
		'wp_styles',
		'wp_taxonomies',
	);

	private array $values = array();

	private array $blocks;

	public function __construct() {
		foreach ( self::NAMES as $name ) {
			$this->values[ $name ] = self::copy( $GLOBALS[ $name ] ?? null );
		}

		$this->blocks = WP_Block_Type_Registry::get_instance()->get_all_registered();
	}

	public function restore(): void {
		foreach ( $this->values as $name => $value ) {
			$GLOBALS[ $name ] = $value;
		}

		$GLOBALS['wp_the_query'] = $GLOBALS['wp_query'];

		$added = array_diff_key( WP_Block_Type_Registry::get_instance()->get_all_registered(), $this->blocks );
		array_map( 'unregister_block_type', array_keys( $added ) );

		wp_cache_flush();
		wp_clean_theme_json_cache();
		\WP_Style_Engine_CSS_Rules_Store::remove_all_stores();
	}

	private static function copy( mixed $value ): mixed {
		if ( is_array( $value ) ) {
			return array_map( self::copy( ... ), $value );
		}

		return is_object( $value ) ? clone $value : $value;
	}
}

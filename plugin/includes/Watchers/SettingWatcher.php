<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Settings\Schema;
use Chisel\Settings\Settings;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\OptionReads;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to options, the theme and plugins.
 *
 * An option that is not named here affects only the items whose shortcodes or blocks have read it.
 */
final class SettingWatcher {

	/** The options that any item may show. */
	private const SHARED = array(
		'blogname',
		'blogdescription',
		'site_logo',
		'home',
		'siteurl',
		'upload_path',
		'upload_url_path',
		'permalink_structure',
		'category_base',
		'tag_base',
		'default_category',
		'show_on_front',
		'page_on_front',
		'page_for_posts',
		'WPLANG',
		'timezone_string',
		'gmt_offset',
		'date_format',
		'time_format',
		'start_of_week',
		'use_smilies',
		'stylesheet',
		'template',
		'https_migration_required',
	);

	/** The options that only the Site holds. */
	private const OF_THE_SITE = array( 'posts_per_page', 'posts_per_rss', 'rss_use_excerpt', 'site_icon' );

	/** Chisel's settings that decide what is rendered, and how. */
	private const RENDER_SETTINGS = array(
		'post_types',
		'render_method',
		'when_closed',
		'comments',
		'comment_avatars',
	);

	private const IMAGE_SIZES = '/^(thumbnail|medium|medium_large|large)_size_[wh]$/';

	private const COMMENT_SETTINGS = '/^(show_avatars|avatar_\w+|thread_comments\w*|page_comments|comments_per_page'
		. '|comment_order|default_comments_page|require_name_email|comment_registration|close_comments_\w+)$/';

	public function __construct( private readonly ChangeTracker $tracker, private readonly Settings $settings ) {}

	public function register(): void {
		add_action( 'updated_option', $this->changed( ... ), 10, 3 );
		add_action( 'added_option', fn ( mixed $name, mixed $value ) => $this->changed( $name, false, $value ), 10, 2 );
		add_action( 'delete_option', $this->deleting( ... ) );

		add_action( 'upgrader_process_complete', $this->upgraded( ... ), 10, 2 );
		add_action( 'update_site_option_active_sitewide_plugins', $this->everything( ... ) );
	}

	private function deleting( mixed $name ): void {
		if ( OptionReads::is_setting( (string) $name ) ) {
			$this->changed( $name, get_option( $name ), false );
		}
	}

	private function changed( mixed $name, mixed $old, mixed $new ): void {
		$name = (string) $name;

		if ( Settings::OPTION === $name ) {
			$this->settings_changed( (array) $old, (array) $new );
		}

		// Settings screens save every field, and turn 0 into '0' and a missing option into ''.
		$is_same = is_scalar( $old ?? '' ) && is_scalar( $new ?? '' ) && (string) $old === (string) $new;

		if ( $is_same || ! OptionReads::is_setting( $name ) ) {
			return;
		}

		$pending = $this->tracker->pending();
		$pending->alter( Dependency::option( $name ) );

		if ( OptionWrites::is_deliberate( $old, $new ) ) {
			$pending->alter( Dependency::filter_option( $name ) );
		}

		if ( $this->is_shared( $name, $old, $new ) ) {
			$pending->everything = true;
		} elseif (
			in_array( $name, self::OF_THE_SITE, true ) || $this->alters_theme( $name, $old, $new )
		) {
			$pending->site = true;
		} elseif ( 'sticky_posts' === $name ) {
			$toggled = self::difference( wp_parse_id_list( $old ?: array() ), wp_parse_id_list( $new ?: array() ) );

			$pending->posts = array_fill_keys( $toggled, true ) + $pending->posts;
		} elseif ( preg_match( self::COMMENT_SETTINGS, $name ) ) {
			$pending->alter( Dependency::COMMENTS );
			$pending->everything = $pending->everything || $this->settings->get( 'comments' );
		}
	}

	/**
	 * @param array<mixed> $old Chisel's settings as they were.
	 * @param array<mixed> $new The same as they are.
	 */
	private function settings_changed( array $old, array $new ): void {
		$old += Schema::keyword( 'default' );
		$new += Schema::keyword( 'default' );

		foreach ( self::RENDER_SETTINGS as $setting ) {
			if ( $old[ $setting ] !== $new[ $setting ] ) {
				$this->everything();
			}
		}

		if ( $old['block_attributes'] !== $new['block_attributes'] ) {
			$pending = $this->tracker->pending();
			$toggled = self::difference(
				self::names( $old['block_attributes'] ),
				self::names( $new['block_attributes'] )
			);

			$pending->site   = true;
			$pending->blocks = array( ...$pending->blocks, ...$toggled );
		}
	}

	private function is_shared( string $name, mixed $old, mixed $new ): bool {
		if ( 'active_plugins' === $name ) {
			$toggled = self::difference( self::names( $old ), self::names( $new ) );

			return (bool) array_diff( $toggled, array( plugin_basename( FILE ) ) );
		}

		/**
		 * Filters the options that every item depends on.
		 *
		 * @param string[] $names Their names.
		 */
		$shared = (array) apply_filters( 'chisel_shared_options', self::SHARED );

		return in_array( $name, $shared, true ) || preg_match( self::IMAGE_SIZES, $name );
	}

	/**
	 * Whether the theme's mods changed in what the site shows. Two of the mods are only caches.
	 */
	private function alters_theme( string $name, mixed $old, mixed $new ): bool {
		if ( ! str_starts_with( $name, 'theme_mods_' ) || 'theme_mods_' . get_stylesheet() !== $name ) {
			return false;
		}

		$caches = array_flip( array( 'custom_css_post_id', 'sidebars_widgets' ) );
		$shown  = static fn ( mixed $mods ): array => array_filter( array_diff_key( (array) $mods, $caches ) );

		return $shown( $old ) !== $shown( $new );
	}

	/**
	 * Notes an update of WordPress, a theme or a plugin. An install counts only when it replaces a copy,
	 * which may be active.
	 *
	 * @param mixed $upgrader A `WP_Upgrader`, whose result may be a `WP_Error`.
	 * @param mixed $details  What it did.
	 */
	private function upgraded( mixed $upgrader, mixed $details = null ): void {
		$result     = $upgrader->result ?? null;
		$is_install = is_array( $details ) && 'install' === ( $details['action'] ?? '' );

		if ( ! $is_install || ( is_array( $result ) && ! empty( $result['clear_destination'] ) ) ) {
			$this->everything();
		}
	}

	private function everything(): void {
		$this->tracker->pending()->everything = true;
	}

	/**
	 * @return array<string>
	 */
	private static function names( mixed $option ): array {
		return array_filter( (array) $option, 'is_string' );
	}

	/**
	 * @template T of int|string
	 * @param array<T> $one   A list.
	 * @param array<T> $other Another.
	 * @return list<T> What is in only one of them.
	 */
	private static function difference( array $one, array $other ): array {
		return array_values( array_merge( array_diff( $one, $other ), array_diff( $other, $one ) ) );
	}
}

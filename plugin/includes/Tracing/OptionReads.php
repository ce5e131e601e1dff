<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Chisel\Support\Owner;
use WP_Widget;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the filters that record which options a render reads.
 */
final class OptionReads {

	/**
	 * Gives the filter that records the options which plugins and the theme read.
	 *
	 * Core's reads are left out, because `SettingWatcher` knows what each of core's options affects.
	 *
	 * @return array<string, callable> By hook.
	 */
	public static function by_other_code( Trace $trace ): array {
		$seen     = array();
		$listener = static function ( mixed $value, mixed $name ) use ( $trace, &$seen ): mixed {
			if ( is_string( $name ) && ! isset( $seen[ $name ] ) && self::is_read_by_other_code() ) {
				$seen[ $name ] = true;

				if ( self::is_setting( $name ) ) {
					$trace->add( Dependency::filter_option( $name ) );
				}
			}

			return $value;
		};

		return array( 'pre_option' => $listener );
	}

	/**
	 * Gives the filter that records every option, for the time that a shortcode or a block runs.
	 *
	 * @return array<string, callable> By hook.
	 */
	public static function all( Trace $trace ): array {
		$listener = static function ( mixed $value, mixed $name ) use ( $trace ): mixed {
			if ( is_string( $name ) && self::is_setting( $name ) ) {
				$trace->add( Dependency::option( $name ) );
			}

			return $value;
		};

		return array( 'pre_option' => $listener );
	}

	/**
	 * Gives the filters that record widgets, whose options core reads, and partly before any render begins.
	 *
	 * @return array<string, callable> By hook.
	 */
	public static function of_widgets( Trace $trace ): array {
		$areas = static function ( mixed $widgets ) use ( $trace ): mixed {
			$trace->add( Dependency::option( 'sidebars_widgets' ) );

			return $widgets;
		};

		$widget = static function ( mixed $settings, mixed $widget = null ) use ( $trace ): mixed {
			if ( $widget instanceof WP_Widget ) {
				$trace->add( Dependency::option( $widget->option_name ) );
			}

			return $settings;
		};

		return array(
			'sidebars_widgets'        => $areas,
			'widget_display_callback' => $widget,
		);
	}

	/**
	 * False for options that are bookkeeping.
	 */
	public static function is_setting( string $option ): bool {
		return ! preg_match( '/^(_transient_|_site_transient_|chisel_|(cron|rewrite_rules|\w+_children)$)/', $option );
	}

	private static function is_read_by_other_code(): bool {
		// The frames are: this method, the listener, WP_Hook::apply_filters(), apply_filters() and get_option().
		// phpcs:ignore WordPress.PHP.DevelopmentFunctions
		$caller = debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, 5 )[4]['file'] ?? '';

		return ! in_array( Owner::of_file( $caller ), array( Owner::Core, Owner::Chisel ), true );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use _WP_Dependency;
use Chisel\Support\Hooks;
use Chisel\Support\Text;
use ReflectionProperty;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.WP.GlobalVariablesOverride -- The style queue is lent out, and put back.

/**
 * Collects the CSS that WordPress generates for one item's blocks: layout, colours, variations and duotones.
 *
 * WordPress gathers that CSS for a whole request, so what it has gathered is emptied before each item.
 */
final class GeneratedCss {

	/** The Gutenberg plugin gathers rules in its own copies of core's classes, whose names have this ending. */
	private const COPIES = array( '', '_Gutenberg' );

	/** The private static properties in which core gathers things, and which it offers no way to empty. */
	private const GATHERED = array(
		'WP_Duotone'                   => array(
			'used_global_styles_presets',
			'used_svg_filter_data',
			'block_css_declarations',
		),
		'WP_Navigation_Block_Renderer' => array( 'seen_menu_names' ),
	);

	/**
	 * Empties what WordPress has gathered so far.
	 */
	public static function reset(): void {
		foreach ( self::copies_of( 'WP_Style_Engine_CSS_Rules_Store' ) as $store ) {
			$store::remove_all_stores();
		}

		// These two counters decide which images load lazily.
		wp_increase_content_media_count( -wp_increase_content_media_count( 0 ) );
		wp_high_priority_element_flag( true );

		foreach ( self::GATHERED as $name => $properties ) {
			foreach ( self::copies_of( $name ) as $class ) {
				foreach ( $properties as $property ) {
					if ( property_exists( $class, $property ) ) {
						( new ReflectionProperty( $class, $property ) )->setValue( null, array() );
					}
				}
			}
		}
	}

	/**
	 * Gives the content that has been rendered since `reset()`, with its CSS.
	 *
	 * @param list<mixed>  $inline The inline styles that its blocks added.
	 * @param list<string> $blocks The names of its blocks.
	 */
	public static function markup( string $html, array $inline, array $blocks ): Markup {
		$rules = array( ...$inline, ...self::duotone_rules(), ...self::engine_rules(), ...self::preset_rules( $html ) );
		$css   = implode( "\n", array_filter( $rules ) );

		return new Markup( Text::valid( $html . self::duotone_filters() ), $css, $blocks );
	}

	/**
	 * Runs work with a style queue that holds only these handles, and gives the inline styles that it adds.
	 *
	 * @param array<string>    $handles They start with no styles.
	 * @param callable(): void $work    May add styles, and handles.
	 * @return list<mixed>
	 */
	public static function inline_styles_of( array $handles, callable $work ): array {
		$styles = wp_styles();
		$copy   = clone $styles;

		$copy->queue      = array();
		$copy->registered = array();

		foreach ( $handles as $handle ) {
			$copy->registered[ $handle ] = new _WP_Dependency( $handle, false, array(), false, null );
		}

		$GLOBALS['wp_styles'] = $copy;

		try {
			$work();
		} finally {
			$GLOBALS['wp_styles'] = $styles;
		}

		$rules = array();

		foreach ( $copy->registered as $style ) {
			array_push( $rules, ...array_values( (array) ( $style->extra['after'] ?? array() ) ) );
		}

		return $rules;
	}

	/**
	 * Gives the duotone presets that are in use, and hands the blocks' duotone rules to the style engine.
	 *
	 * @return list<mixed>
	 */
	private static function duotone_rules(): array {
		$output = static function (): void {
			foreach ( self::copies_of( 'WP_Duotone' ) as $duotone ) {
				$duotone::output_block_styles();
				$duotone::output_global_styles();
			}
		};

		return self::inline_styles_of( array( 'global-styles' ), $output );
	}

	/**
	 * @return list<string>
	 */
	private static function engine_rules(): array {
		$rules = array();

		foreach ( self::COPIES as $ending ) {
			$stores = "WP_Style_Engine_CSS_Rules_Store$ending";
			$engine = "WP_Style_Engine$ending";

			foreach ( class_exists( $engine ) ? $stores::get_stores() : array() as $store ) {
				$rules[] = $engine::compile_stylesheet_from_css_rules(
					$store->get_all_rules(),
					array( 'prettify' => false )
				);
			}
		}

		return $rules;
	}

	/**
	 * Gives the rules of blocks that have presets of their own. Core keeps them only in closures that would print them.
	 *
	 * @return list<string>
	 */
	private static function preset_rules( string $html ): array {
		if ( ! str_contains( $html, 'wp-settings-' ) ) {
			return array();
		}

		$hook  = wp_is_block_theme() ? 'wp_head' : 'wp_footer';
		$rules = array();

		foreach ( Hooks::closures( $hook ) as list( $closure, $used ) ) {
			$style = $used['style'] ?? null;

			if ( is_string( $style ) && preg_match( '/wp-settings-\w+/', $style, $class ) ) {
				remove_action( $hook, $closure );

				// Some closures may be left from an excerpt, or from another item.
				if ( str_contains( $html, $class[0] ) ) {
					$rules[ $class[0] ] = $style;
				}
			}
		}

		ksort( $rules );

		return array_values( $rules );
	}

	/**
	 * Gives the SVG definitions that WordPress would print in the footer.
	 */
	private static function duotone_filters(): string {
		ob_start();

		foreach ( self::copies_of( 'WP_Duotone' ) as $duotone ) {
			self::inline_styles_of( array(), $duotone::output_footer_assets( ... ) );
		}

		return (string) ob_get_clean();
	}

	/**
	 * @return list<class-string> One of core's classes, and Gutenberg's copy of it if that plugin is active.
	 */
	private static function copies_of( string $name ): array {
		$names = array_map( static fn ( string $ending ): string => $name . $ending, self::COPIES );

		return array_values( array_filter( $names, 'class_exists' ) );
	}
}

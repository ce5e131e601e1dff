<?php

declare(strict_types=1);

namespace Chisel\Items;

use _WP_Dependency;
use Chisel\Support\Hooks;
use Chisel\Support\Text;
use ReflectionProperty;
use WP_Duotone;
use WP_Post;
use WP_Style_Engine_CSS_Rules_Store;
use WP_Styles;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.WP.GlobalVariablesOverride -- The style queue is lent out, and put back.

/**
 * Runs a post through `the_content`, and collects the CSS that its blocks generate.
 *
 * WordPress gathers such CSS for the one page of a request. A request here renders many items, so
 * what was gathered is emptied before each.
 */
final class BlockRenderer {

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
	 * The whole of a post, on one page. Call it in the post's loop.
	 */
	public static function render( WP_Post $post ): Markup {
		$styles = wp_styles();
		$blocks = array();
		$note   = static function ( array $block ) use ( &$blocks ): array {
			$blocks[ $block['blockName'] ?? '' ] = true;

			return $block;
		};

		$GLOBALS['wp_styles'] = self::empty_copy( $styles );

		self::forget();

		// "Random" galleries keep one order.
		mt_srand( $post->ID ); // phpcs:ignore WordPress.WP.AlternativeFunctions

		try {
			$content = (string) preg_replace( '/<!--(?:nextpage|noteaser|more\b.*?)-->/', '', $post->post_content );
			$filter  = static fn (): string => (string) apply_filters( 'the_content', $content );
			$html    = Hooks::during( array( 'render_block_data' => $note ), $filter );
			$css     = implode( "\n", array_filter( array( ...self::rules(), ...self::preset_rules( $html ) ) ) );
			$names   = array_values( array_filter( array_keys( $blocks ) ) );

			return new Markup( Text::valid( $html . self::duotone_filters() ), $css, $names );
		} finally {
			mt_srand(); // phpcs:ignore WordPress.WP.AlternativeFunctions
			$GLOBALS['wp_styles'] = $styles;
		}
	}

	/**
	 * Gives a style queue with empty handles, which collects only the inline styles that this item adds
	 * to the global styles or to a plugin's handle.
	 */
	private static function empty_copy( WP_Styles $styles ): WP_Styles {
		$copy    = clone $styles;
		$plugins = preg_grep( '/^wp-/', array_keys( $styles->registered ), PREG_GREP_INVERT ) ?: array();

		$copy->queue      = array();
		$copy->registered = array();

		foreach ( array( 'global-styles', ...$plugins ) as $handle ) {
			$copy->registered[ $handle ] = new _WP_Dependency( $handle, false, array(), false, null );
		}

		return $copy;
	}

	/**
	 * Empties what core gathered while it rendered the item before.
	 */
	private static function forget(): void {
		WP_Style_Engine_CSS_Rules_Store::remove_all_stores();

		// These two counters decide which images load lazily.
		wp_increase_content_media_count( -wp_increase_content_media_count( 0 ) );
		wp_high_priority_element_flag( true );

		foreach ( self::GATHERED as $class => $properties ) {
			foreach ( $properties as $property ) {
				if ( property_exists( $class, $property ) ) {
					( new ReflectionProperty( $class, $property ) )->setValue( null, array() );
				}
			}
		}
	}

	/**
	 * Inline styles (block style variations, duotone presets), then the style engine's rules.
	 *
	 * @return list<mixed>
	 */
	private static function rules(): array {
		WP_Duotone::output_block_styles();
		WP_Duotone::output_global_styles();

		$rules = array();

		foreach ( wp_styles()->registered as $style ) {
			array_push( $rules, ...array_values( (array) ( $style->extra['after'] ?? array() ) ) );
		}

		foreach ( array_keys( WP_Style_Engine_CSS_Rules_Store::get_stores() ) as $store ) {
			$rules[] = wp_style_engine_get_stylesheet_from_context( (string) $store, array( 'prettify' => false ) );
		}

		return $rules;
	}

	/**
	 * The rules of blocks that have presets of their own. Core keeps them only in closures that would print them.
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
				$rules[ $class[0] ] = $style;
			}
		}

		// Some closures may be left from an excerpt, or from another item.
		$rules = array_filter(
			$rules,
			static fn ( string $class ): bool => str_contains( $html, $class ),
			ARRAY_FILTER_USE_KEY
		);
		ksort( $rules );

		return array_values( $rules );
	}

	/**
	 * The SVG definitions that WordPress would print in the footer.
	 */
	private static function duotone_filters(): string {
		ob_start();
		WP_Duotone::output_footer_assets();

		return (string) ob_get_clean();
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Support\Hooks;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Trace;
use Closure;
use WP_Block_Styles_Registry;
use WP_Block_Type;
use WP_Block_Type_Registry;
use WP_Theme_JSON_Resolver;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.WP.GlobalVariablesOverride -- The style queue is lent out, and put back.

/**
 * Gathers the CSS that all items share.
 *
 * A page needs, in WordPress's order: `blocks` of its blocks, `global`, `themed` of its blocks, and
 * the item's own rules. Many rules tie in specificity, so the order matters.
 */
final class Stylesheets {

	/** Core's own work on `enqueue_block_assets`, which would load every block's CSS for every page. */
	private const CORE_CALLBACKS = array(
		'wp_enqueue_registered_block_scripts_and_styles',
		'enqueue_block_styles_assets',
		'wp_enqueue_classic_theme_styles',
		'wp_enqueue_global_styles_css_custom_properties',
	);

	/**
	 * @return array{global: string, blocks: object, themed: object}
	 */
	public static function all(): array {
		$styles = wp_styles();

		$GLOBALS['wp_styles']             = clone $styles;
		$GLOBALS['wp_styles']->registered = array_map(
			static fn ( object $style ): object => clone $style,
			$styles->registered
		);

		try {
			$plugins = self::enqueued_by( self::enqueue_block_assets( ... ) );
			$extras  = self::on_demand();
			$blocks  = array();

			foreach ( WP_Block_Type_Registry::get_instance()->get_all_registered() as $name => $type ) {
				$blocks[ $name ] = self::of_block( $type, $extras[ $name ] ?? array() );
			}

			ksort( $blocks );

			return array(
				'global' => self::shared( $plugins ),
				'blocks' => (object) array_filter( $blocks ),
				'themed' => (object) array_filter( self::themed() ),
			);
		} finally {
			$GLOBALS['wp_styles'] = $styles;
		}
	}

	/**
	 * @param list<string> $plugins The handles that plugins enqueue for all blocks.
	 */
	private static function shared( array $plugins ): string {
		ob_start();
		wp_print_font_faces();
		$fonts = (string) preg_replace( '#</?style\b[^>]*>#', '', (string) ob_get_clean() );

		// Without theme.json, WordPress 6.6 gives layout rules only when asked for them by name.
		$layout = wp_theme_has_theme_json() ? array() : array( 'base-layout-styles' );

		$without_blocks = static fn ( array $nodes ): array => wp_filter_out_block_nodes( $nodes );

		$global = Hooks::during(
			array( 'wp_theme_json_get_style_nodes' => $without_blocks ),
			static fn (): string => wp_get_global_stylesheet( array( 'variables', 'styles', 'presets', ...$layout ) )
		);

		return StyleFiles::join(
			array(
				StyleFiles::core( 'css/dist/block-library/common' ),
				wp_theme_has_theme_json() ? '' : StyleFiles::core( 'css/classic-themes' ),
				StyleFiles::registered( $plugins ),
				$fonts,
				$global,
				wp_get_custom_css(),
				wp_is_block_theme() ? self::custom_css() : '',
			)
		);
	}

	/**
	 * Additional CSS from the Site Editor. Its function changed in WordPress 6.7.
	 */
	private static function custom_css(): string {
		if ( version_compare( (string) get_bloginfo( 'version' ), '6.7-alpha', '<' ) ) {
			return WP_Theme_JSON_Resolver::get_merged_data()->get_custom_css();
		}

		return wp_get_global_stylesheet( array( 'custom-css' ) );
	}

	/**
	 * @param WP_Block_Type $type   Any block.
	 * @param list<string>  $extras The handles that the theme adds to it.
	 */
	private static function of_block( WP_Block_Type $type, array $extras ): string {
		$variations = WP_Block_Styles_Registry::get_instance()->get_registered_styles_for_block( $type->name );
		$folder     = preg_filter( '#^core/#', 'blocks/', $type->name );
		$handles    = array_merge(
			$type->style_handles,
			$type->view_style_handles,
			$extras,
			array_column( $variations, 'style_handle' )
		);

		return StyleFiles::join(
			array(
				$folder ? StyleFiles::core( "$folder/style" ) : '',
				$folder && current_theme_supports( 'wp-block-styles' ) ? StyleFiles::core( "$folder/theme" ) : '',
				StyleFiles::registered( $handles ),
				...array_column( $variations, 'inline_style' ),
			)
		);
	}

	/**
	 * What theme.json and the Site Editor say about each block.
	 *
	 * @return array<string, string>
	 */
	private static function themed(): array {
		// Rendering a block style variation leaves this filter on.
		remove_filter( 'wp_theme_json_get_style_nodes', 'wp_filter_out_block_nodes' );

		$tree  = WP_Theme_JSON_Resolver::resolve_theme_file_uris( WP_Theme_JSON_Resolver::get_merged_data() );
		$rules = array();

		foreach ( $tree->get_styles_block_nodes() as $node ) {
			$name           = (string) ( $node['name'] ?? $node['path'][2] );
			$rules[ $name ] = ( $rules[ $name ] ?? '' ) . $tree->get_styles_for_block( $node );
		}

		return $rules;
	}

	/**
	 * The handles given to `wp_enqueue_block_style()`, by block. Core keeps them only in closures.
	 *
	 * @return array<string, list<string>>
	 */
	private static function on_demand(): array {
		$handles = array();

		foreach ( array_column( Hooks::closures( 'render_block' ), 1 ) as $used ) {
			if ( is_string( $used['block_name'] ?? null ) && ( $used['callback'] ?? null ) instanceof Closure ) {
				$enqueued = self::enqueued_by( static fn () => $used['callback']( '' ) );

				$handles[ $used['block_name'] ] = array_merge( $handles[ $used['block_name'] ] ?? array(), $enqueued );
			}
		}

		return $handles;
	}

	private static function enqueue_block_assets(): void {
		$unhooked = array();

		foreach ( self::CORE_CALLBACKS as $callback ) {
			$priority = has_action( 'enqueue_block_assets', $callback );

			if ( is_int( $priority ) && remove_action( 'enqueue_block_assets', $callback, $priority ) ) {
				$unhooked[ $callback ] = $priority;
			}
		}

		try {
			/** This action is documented in wp-includes/script-loader.php */
			do_action( 'enqueue_block_assets' );
		} finally {
			foreach ( $unhooked as $callback => $priority ) {
				add_action( 'enqueue_block_assets', $callback, $priority );
			}
		}
	}

	/**
	 * @return list<string>
	 */
	private static function enqueued_by( callable $enqueue ): array {
		array_map( 'wp_dequeue_style', wp_styles()->queue );

		( new Guard( 0, new Trace( 0 ) ) )->run( $enqueue );

		return array_values( wp_styles()->queue );
	}
}

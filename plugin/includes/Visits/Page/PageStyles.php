<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Revisions\StylesheetTable;
use Chisel\Site\StyleFiles;
use Chisel\Support\Owner;
use Chisel\Tracing\Guard;
use WP_Block_Type_Registry;

defined( 'ABSPATH' ) || exit;

/**
 * Collects the stylesheets that plugins put on a visited page.
 *
 * The theme's belong to a page frame that stays behind. Core's come with the Site.
 */
final class PageStyles {

	/** A larger stylesheet may not fit in a database query. */
	private const MAX_BYTES = 2 * MB_IN_BYTES;

	/** @var array<string, true> The handles that the theme registered. */
	private array $themes = array();

	private bool $lacks_a_file = false;

	public function __construct( private readonly Guard $guard ) {}

	/**
	 * Whether the page links a generated stylesheet that is missing or empty, as while another request writes it.
	 */
	public function lacks_a_file(): bool {
		return $this->lacks_a_file;
	}

	/**
	 * Notes which handles the theme registers, because one with only inline styles has no file to tell by.
	 */
	public function register(): void {
		$before = array();

		$begin = static function () use ( &$before ): void {
			$before = wp_styles()->registered;
		};

		$end = function () use ( &$before ): void {
			$this->themes += array_fill_keys( array_keys( array_diff_key( wp_styles()->registered, $before ) ), true );
		};

		foreach ( array( 'wp_enqueue_scripts', 'enqueue_block_assets' ) as $action ) {
			add_action( $action, static fn () => Owner::Theme->surround( $action, $begin, $end ), PHP_INT_MIN );
		}
	}

	/**
	 * @param list<PageTag> $tags    The page's, less those in the content.
	 * @param string        $content The item's.
	 * @return array<string, string> CSS by hash, in the order of the page.
	 */
	public function in( array $tags, string $content ): array {
		$sheets = array();

		foreach ( $tags as $tag ) {
			$is_link = 'link' === $tag->name && 'stylesheet' === strtolower( $tag->attribute( 'rel' ) );

			if ( ( ! $is_link && 'style' !== $tag->name ) || ! $this->is_wanted( $tag, $content ) ) {
				continue;
			}

			$css = self::css_of( $tag );

			if (
				'' === $css
				&& str_contains( $tag->opening, (string) wp_parse_url( wp_get_upload_dir()['baseurl'], PHP_URL_PATH ) )
			) {
				$this->lacks_a_file = true;
			} elseif ( strlen( $css ) > self::MAX_BYTES ) {
				$this->guard->warn( 'loads a stylesheet of more than 2 MB, which was left out' );
			} elseif ( '' !== $css ) {
				$sheets[ StylesheetTable::hash( $css ) ] = $css;
			}
		}

		return $sheets;
	}

	private static function css_of( PageTag $tag ): string {
		// A sheet that loads without blocking is for print until a script changes that.
		$media = str_contains( $tag->attribute( 'onload' ), 'media' ) ? '' : $tag->attribute( 'media' );

		if ( 'link' === $tag->name ) {
			return StyleFiles::linked( $tag->attribute( 'href' ), $media );
		}

		return StyleFiles::inline( $tag->text, $media );
	}

	/**
	 * Whether a handle with no file is one of core's, or of the Gutenberg plugin in core's place.
	 */
	public static function is_core_handle( string $handle ): bool {
		return (bool) preg_match(
			'/^(wp-|core-block-supports|global-styles$|block-style-variation-styles$|classic-theme-styles$)/',
			$handle
		);
	}

	/**
	 * Whether a handle is that of core's blocks, whoever serves its file.
	 */
	public static function is_core_block( string $handle ): bool {
		$name = preg_filter( '/^wp-block-(.+?)(-theme)?$/', '$1', $handle );

		return 'library' === $name || WP_Block_Type_Registry::get_instance()->is_registered( "core/$name" );
	}

	private function is_wanted( PageTag $tag, string $content ): bool {
		$handle = (string) preg_replace( '/(-inline|-rtl)?-css$/', '', $tag->attribute( 'id' ) );
		$style  = wp_styles()->registered[ $handle ] ?? null;

		if ( ! $style ) {
			return $tag->by_plugin && ! self::is_core_handle( $handle );
		}

		$url = (string) ( $style->src ?: $style->extra['inlined_src'] ?? '' );

		// WordPress reads a path from the root as one below its own folder.
		$url  = preg_match( '#^/(?!/)#', $url ) ? site_url( $url ) : $url;
		$file = StyleFiles::path_of( $url ) ?? $style->extra['path'] ?? null;

		if ( self::is_core_block( $handle ) || ( ! $file && '' === $url && self::is_core_handle( $handle ) ) ) {
			return false;
		}

		$owner = $file ? Owner::of_file( realpath( $file ) ?: $file ) : Owner::Plugin;

		return match ( isset( $this->themes[ $handle ] ) ? Owner::Theme : $owner ) {
			Owner::Plugin => true,
			Owner::Theme  => self::styles_a_block( $handle ),
			// A classic theme loads the styles of all blocks on every page.
			Owner::Chisel => str_contains( $content, 'wp-block-chisel-' ),
			// Plugins borrow some of core's files, such as its icons, whose class is named as their handle is.
			Owner::Core   => (bool) preg_match( '/class="[^"]*\b' . preg_quote( $handle, '/' ) . '\b/', $content ),
		};
	}

	/**
	 * Whether a handle belongs to a block that is not core's, such as one that the theme defines.
	 */
	private static function styles_a_block( string $handle ): bool {
		foreach ( WP_Block_Type_Registry::get_instance()->get_all_registered() as $name => $type ) {
			if (
				! str_starts_with( $name, 'core/' )
				&& in_array( $handle, array( ...$type->style_handles, ...$type->view_style_handles ), true )
			) {
				return true;
			}
		}

		return false;
	}
}

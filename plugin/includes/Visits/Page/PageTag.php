<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Owner;
use WP_HTML_Tag_Processor;

defined( 'ABSPATH' ) || exit;

/**
 * Holds one of the tags of a page that a visit reads: a title, meta, link, style, script or the body.
 */
final class PageTag {

	/** Comments that mark what plugins print in a page's head and footer. */
	private const PLUGIN_BEGINS = '<!--chisel:plugin-->';
	private const PLUGIN_ENDS   = '<!--/chisel:plugin-->';

	/**
	 * @param string $name      In lower case.
	 * @param string $opening   The opening tag.
	 * @param string $text      What a title, style or script holds.
	 * @param bool   $by_plugin Whether a plugin printed it from a hook.
	 */
	private function __construct(
		public readonly string $name,
		public readonly string $opening,
		public readonly string $text,
		public readonly bool $by_plugin
	) {}

	/**
	 * Has each plugin's part of the head and the footer marked, to tell it from the theme's and core's.
	 */
	public static function mark_plugins(): void {
		$mark = static function (): void {
			foreach ( array( 'wp_head', 'wp_body_open', 'wp_footer' ) as $action ) {
				Owner::Plugin->surround(
					$action,
					static fn () => print self::PLUGIN_BEGINS, // phpcs:ignore WordPress.Security.EscapeOutput
					static fn () => print self::PLUGIN_ENDS // phpcs:ignore WordPress.Security.EscapeOutput
				);
			}
		};

		// Plugins add callbacks until the last moment, also from `wp_enqueue_scripts`, which runs at priority 1.
		add_action( 'wp_head', $mark, PHP_INT_MIN );
		add_action( 'wp_head', $mark, 2 );
		add_action( 'wp_footer', $mark, PHP_INT_MIN );
	}

	/**
	 * Finds the tags of a page, in order. WordPress's HTML parser would take as long as a small page does to render.
	 *
	 * @return list<self>
	 */
	public static function all_in( string $page ): array {
		$pattern   = '#<!--|<(title|meta|link|style|script|body|svg|template)\b(?:[^>"\']++|"[^"]*+"|\'[^\']*+\')*+>#i';
		$tags      = array();
		$by_plugin = false;
		$offset    = 0;

		while ( preg_match( $pattern, $page, $found, PREG_OFFSET_CAPTURE, $offset ) ) {
			list( $opening, $start ) = $found[0];

			$name    = strtolower( $found[1][0] ?? '' );
			$closing = '' === $name ? '-->' : "</$name";
			$offset  = $start + strlen( $opening );
			$text    = '';

			if ( ! in_array( $name, array( 'meta', 'link', 'body' ), true ) && ! str_ends_with( $opening, '/>' ) ) {
				$end    = stripos( $page, $closing, $offset ) ?: strlen( $page );
				$text   = substr( $page, $offset, $end - $offset );
				$offset = $end;
			}

			if ( '' !== $name ) {
				$tags[] = new self( $name, $opening, $text, $by_plugin );
			} elseif ( in_array( "<!--$text-->", array( self::PLUGIN_BEGINS, self::PLUGIN_ENDS ), true ) ) {
				$by_plugin = "<!--$text-->" === self::PLUGIN_BEGINS;
			}
		}

		return $tags;
	}

	/**
	 * Gives an attribute's decoded value; '' when the tag has none.
	 */
	public function attribute( string $name ): string {
		$tag = new WP_HTML_Tag_Processor( "$this->opening</$this->name>" );

		$tag->next_tag();

		$value = $tag->get_attribute( $name );

		return is_string( $value ) ? $value : '';
	}
}

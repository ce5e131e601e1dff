<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Reads from a visited page how its content is framed: the body's classes, the title and the width.
 */
final class PageLayout {

	/** Words in the name of a template that gives the content the whole width. */
	private const WIDE_TEMPLATE = '/full|wide|canvas|blank|builder/i';

	/**
	 * Gives the classes of the page's body that these stylesheets name.
	 *
	 * @param list<PageTag> $tags   The page's.
	 * @param array<string> $sheets CSS.
	 * @return list<string>
	 */
	public static function body_classes( array $tags, array $sheets ): array {
		$body    = current( array_filter( $tags, static fn ( PageTag $tag ): bool => 'body' === $tag->name ) );
		$classes = $body ? wp_parse_list( $body->attribute( 'class' ) ) : get_body_class();
		$css     = implode( "\n", $sheets );

		$is_named = static fn ( string $class ): bool => str_contains( $css, ".$class" )
			&& preg_match( '/\.' . preg_quote( $class, '/' ) . '(?![\w-])/', $css );

		return array_values( array_unique( array_filter( $classes, $is_named ) ) );
	}

	/**
	 * Gives an Item's `hidesTitle` and `fullWidth`, where they hold.
	 *
	 * @param string $frame     The page less the content.
	 * @param string $content   The item's.
	 * @param bool   $is_themes Whether the template is the theme's, and not a plugin's.
	 * @return array<string, true>
	 */
	public static function of( WP_Post $post, string $frame, string $content, bool $is_themes ): array {
		$template = (string) get_page_template_slug( $post );

		// A theme's usual template may print the title in some other element, so only a missing heading is no proof.
		$may_hide = ! $is_themes || '' !== $template || is_front_page() || false !== stripos( $content, '<h1' );

		if ( ! $may_hide || self::has_title( $frame, $post ) ) {
			return array();
		}

		return array_filter(
			array(
				'hidesTitle' => true,
				'fullWidth'  => ! $is_themes || preg_match( self::WIDE_TEMPLATE, $template ) === 1,
			)
		);
	}

	/**
	 * Whether some HTML has the post's title as a heading.
	 */
	public static function has_title( string $html, WP_Post $post ): bool {
		preg_match_all( '#<h([1-3])\b[^>]*>(.*?)</h\1>#is', $html, $headings );

		return in_array( Text::plain( get_the_title( $post ) ), array_map( Text::plain( ... ), $headings[2] ), true );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Hooks;
use Chisel\Support\Text;
use Chisel\Tracing\Loop;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Makes an item's excerpt.
 *
 * WordPress renders a whole post again to take its first 55 words. The opening paragraphs give the
 * same words for less work.
 */
final class Excerpt {

	private const MORE = '…';

	/** Paragraphs of this many words are nearly always enough. */
	private const ENOUGH_WORDS = 56;

	/** Takes the slash of a closing comment, the block's name, and the slash of a void one. */
	private const BLOCK_COMMENT = '#<!--\s+(/)?wp:(\S+)\s.*?(/)?-->#s';

	/**
	 * Gives the excerpt as HTML, as a list of posts would show it.
	 *
	 * @param string $content The item's rendered content.
	 */
	public static function of( WP_Post $post, string $content, HiddenText $hidden ): string {
		if ( '' !== trim( $post->post_excerpt ) ) {
			return wptexturize( self::from( $post ) );
		}

		$excerpt = self::automatic( $post );

		if ( ! $hidden->is_in( Text::plain( $excerpt ) ) ) {
			return $excerpt;
		}

		/** This filter is documented in wp-includes/formatting.php */
		$length = (int) apply_filters( 'excerpt_length', 55 );

		return wp_trim_words( esc_html( Text::plain( $content ) ), $length, self::MORE );
	}

	private static function automatic( WP_Post $post ): string {
		$opening               = clone $post;
		$opening->post_content = self::opening( $post->post_content );

		// A cut could part a shortcode from its closing tag, and WordPress would keep the text that it wraps.
		if ( $opening->post_content === $post->post_content || str_contains( $opening->post_content, '[' ) ) {
			return self::from( $post );
		}

		$excerpt = self::from( $opening );

		return str_ends_with( $excerpt, self::MORE ) ? $excerpt : self::from( $post );
	}

	private static function from( WP_Post $post ): string {
		$filters = array( 'excerpt_more' => static fn (): string => self::MORE );
		$take    = static fn (): string => (string) get_the_excerpt( $post );
		$excerpt = Loop::run( $post, false, static fn (): string => Hooks::during( $filters, $take ) );

		return Text::valid( trim( $excerpt ) );
	}

	/**
	 * The content up to the end of the top-level paragraph that brings enough words.
	 */
	private static function opening( string $content ): string {
		$depth  = 0;
		$words  = 0;
		$offset = 0;
		$flags  = PREG_OFFSET_CAPTURE | PREG_UNMATCHED_AS_NULL;

		while ( preg_match( self::BLOCK_COMMENT, $content, $comment, $flags, $offset ) ) {
			list( $text, $closes, $name, $is_void ) = array_column( $comment, 0 );

			$inside = substr( $content, $offset, $comment[0][1] - $offset );
			$offset = $comment[0][1] + strlen( (string) $text );

			if ( $closes ) {
				--$depth;
			} elseif ( ! $is_void ) {
				++$depth;
			}

			if ( 0 === $depth && $closes && 'paragraph' === $name ) {
				$words += substr_count( wp_strip_all_tags( $inside ), ' ' ) + 1;
			}

			if ( $words >= self::ENOUGH_WORDS ) {
				return substr( $content, 0, $offset );
			}
		}

		return $content;
	}
}

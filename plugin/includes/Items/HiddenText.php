<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds the words of a post that its page does not show, as behind a paywall, in other text that is made from it.
 *
 * WordPress makes excerpts from the saved post, and so do SEO plugins their descriptions.
 */
final class HiddenText {

	/** The keys of JSON-LD that hold a part of the post's text. */
	private const PROSE = array( 'description', 'articleBody', 'text', 'abstract' );

	/** Matches shortcodes, URLs, and the text that a Query Loop keeps for when it finds nothing. */
	private const NO_WORDS = '#<!-- wp:query-no-results\b.*?<!-- /wp:query-no-results -->'
		. '|\[[^\]]*\]|https?://[^\s<>"]+#s';

	/**
	 * @param string $saved    The post's content as it is saved.
	 * @param string $rendered The same as a visitor gets it.
	 */
	private function __construct( private readonly string $saved, private readonly string $rendered ) {}

	/**
	 * @param string $rendered The post's content as a visitor gets it.
	 */
	public static function of( WP_Post $post, string $rendered ): self {
		// A gate may have put its own message in the post that the main query holds.
		$saved = array( $post->post_content, (string) get_post_field( 'post_content', $post->ID, 'raw' ) );

		return new self( implode( "\n", array_unique( $saved ) ), $rendered );
	}

	/**
	 * Gives the words of the saved post that are not on its page, and the names of the media that are not.
	 *
	 * @return array<string>
	 */
	public function words(): array {
		return array_merge( $this->hidden_words(), HiddenMedia::names( $this->saved, $this->rendered ) );
	}

	/**
	 * Whether an older rendering of the post shows a word, a file or an embed that is hidden now.
	 */
	public function is_shown_by( string $html ): bool {
		return array_intersect( $this->hidden_words(), self::words_of( self::respell( self::text_of( $html ) ) ) )
			|| HiddenMedia::found_in( $html, HiddenMedia::names( $this->saved, $this->rendered ) );
	}

	/**
	 * @return array<string>
	 */
	private function hidden_words(): array {
		$saved    = self::text_of( (string) preg_replace( self::NO_WORDS, ' ', $this->saved ) );
		$rendered = self::text_of( $this->rendered );

		// Most pages have every word as it was saved, and respelling takes time.
		if ( ! array_diff( self::words_of( $saved ), self::words_of( $rendered ) ) ) {
			return array();
		}

		// A plugin may have put tags inside a word, as for a drop cap.
		$shown = self::respell( $rendered ) . ' ' . self::respell( Text::plain( $this->rendered ) );

		return array_diff( self::words_of( self::respell( $saved ) ), self::words_of( $shown ) );
	}

	private static function text_of( string $html ): string {
		// The spaces keep a word from joining the next one where a render has moved the tags.
		return Text::plain( str_replace( '<', ' <', $html ) );
	}

	/**
	 * Spells plain text as WordPress's filters would: "1920×1080", "WordPress", "™" and smilies. Both sides of a
	 * comparison go through this, because a page leaves some text as it is, such as code.
	 */
	private static function respell( string $text ): string {
		// Hyphenation adds characters that nobody sees.
		$text = (string) preg_replace( '/\p{Cf}/u', '', $text );
		$html = htmlspecialchars( " $text ", ENT_NOQUOTES );

		return Text::plain( convert_smilies( capital_P_dangit( wptexturize( $html ) ) ) );
	}

	/**
	 * @return array<string>
	 */
	private static function words_of( string $text ): array {
		preg_match_all( '/[\p{L}\p{N}]+/u', $text, $words );

		return array_unique( $words[0] );
	}

	/**
	 * Whether some plain text holds a word that is in the saved post, and not on its page.
	 */
	public function is_in( string $text ): bool {
		$text = (string) preg_replace( '/…$/', '', $text );

		// Most such text is the page's opening, and the rest of a long page need not be read to see that.
		if ( str_starts_with( Text::plain( substr( $this->rendered, 0, 4 * strlen( $text ) + 64 ) ), $text ) ) {
			return false;
		}

		$saved    = self::respell( Text::plain( $this->saved ) );
		$rendered = self::respell( Text::plain( $this->rendered ) );

		foreach ( self::words_of( self::respell( $text ) ) as $word ) {
			if ( str_contains( $saved, $word ) && ! str_contains( $rendered, $word ) ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * Takes out of an Item's `seo` each description that quotes hidden text.
	 *
	 * @param array<string, mixed> $seo As the page or an integration gave it.
	 * @return array<string, mixed>
	 */
	public function remove_from_seo( array $seo ): array {
		if ( $this->is_quoted_by( $seo['description'] ) ) {
			$seo['description'] = null;
		}

		$this->remove_from_json_ld( $seo['jsonLd'] ?? null );

		return $seo;
	}

	/**
	 * @param mixed $node Decoded JSON. Its objects are changed in place.
	 */
	private function remove_from_json_ld( mixed $node ): void {
		foreach ( is_array( $node ) || is_object( $node ) ? (array) $node : array() as $key => $value ) {
			if ( is_object( $node ) && in_array( $key, self::PROSE, true ) && $this->is_quoted_by( $value ) ) {
				unset( $node->$key );
			} else {
				$this->remove_from_json_ld( $value );
			}
		}
	}

	/**
	 * Whether a description is copied from the post, and has hidden words. One that an editor wrote may have them.
	 */
	private function is_quoted_by( mixed $description ): bool {
		if ( ! is_string( $description ) || ! $this->is_in( Text::plain( $description ) ) ) {
			return false;
		}

		$letters = static fn ( string $html ): string => (string) preg_replace(
			'/\[[^\]]*\]|[^\p{L}\p{N}]/u',
			'',
			self::respell( Text::plain( $html ) )
		);

		return str_contains( $letters( $this->saved ), mb_substr( $letters( $description ), -30 ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Holds the filters that fit one run of `the_content` for a static page, and tidies its result.
 */
final class ContentFilters {

	/** The More tag and the anchor that WordPress makes of it, with any paragraph that holds only them. */
	private const MORE = '#<p>(?:\s*(?:<span id="more-\d+"></span>|<!--more-->))+\s*</p>\n?'
		. '|<span id="more-\d+"></span>|<!--(?:more|noteaser)-->#';

	/** @var array<string, string> The URLs of embeds that failed, by their spelling in the HTML. */
	private array $unembedded = array();

	/** @var array<string, true> */
	private array $blocks = array();

	public function __construct(
		private readonly BlockMarks $marks = new BlockMarks(),
		private readonly QueryLoops $loops = new QueryLoops()
	) {}

	/**
	 * @return array<string, callable> By hook.
	 */
	public function all(): array {
		return $this->loops->filters() + array(
			'render_block_data'     => $this->note_block( ... ),
			'embed_maybe_make_link' => $this->note_unembedded( ... ),
			'attachment_link'       => self::link_to_file( ... ),
			'wp_audio_shortcode'    => self::forget_player_count( ... ),
			'wp_video_shortcode'    => self::forget_player_count( ... ),
		);
	}

	/**
	 * @return list<string> The names of the blocks that were rendered.
	 */
	public function blocks(): array {
		return array_values( array_filter( array_keys( $this->blocks ) ) );
	}

	/**
	 * Removes the More tag, which had to stay while filters could cut the text there, and links failed embeds.
	 */
	public function tidy( string $html ): string {
		if ( str_contains( $html, '"more-' ) ) {
			$html = (string) preg_replace( self::MORE, '', $html );
		}

		return $this->unembedded ? $this->link_unembedded( $html ) : $html;
	}

	/**
	 * Gives a post's text with the breaks between its pages taken out, because the public site shows all of them.
	 */
	public static function as_one_page( string $content ): string {
		return (string) preg_replace( '#<!-- wp:nextpage -->.*?<!-- /wp:nextpage -->|<!--nextpage-->#s', '', $content );
	}

	/**
	 * @param array<string, mixed> $block   Parsed, and about to render.
	 * @param mixed                ...$more The other arguments of `render_block_data`.
	 * @return array<string, mixed>
	 */
	private function note_block( array $block, mixed ...$more ): array {
		$this->blocks[ $block['blockName'] ?? '' ] = true;
		$this->loops->note( $block );

		return $this->marks->flag( $block, ...$more );
	}

	private function note_unembedded( mixed $output, mixed $url ): mixed {
		// Embeds are resolved before typography is applied, so the HTML will hold the URL with that applied.
		$this->unembedded[ wptexturize( (string) $url ) ] = (string) $url;

		return $output;
	}

	private static function link_to_file( mixed $link, mixed $id ): mixed {
		return wp_get_attachment_url( (int) $id ) ?: $link;
	}

	/**
	 * Removes what depends on how many players came before: core adds a player's number to its file's URL,
	 * and a script for IE 8 to a request's first player.
	 */
	private static function forget_player_count( mixed $html ): string {
		$script = '/<!--\[if lt IE 9\]>.*?<!\[endif\]-->\n?/';
		$number = '/(?:\?|&#038;|&amp;)_=\d+(?=")/';

		return (string) preg_replace( array( $script, $number ), '', (string) $html );
	}

	/**
	 * Makes a link of each embed that WordPress left as a bare line of text.
	 */
	private function link_unembedded( string $html ): string {
		$link = function ( array $found ): string {
			$respelled = str_replace( '&amp;', '&#038;', $found[2] );
			$url       = $this->unembedded[ $found[2] ] ?? $this->unembedded[ $respelled ] ?? null;

			return $url ? sprintf( '%s<a href="%s">%s</a>', $found[1], esc_url( $url ), esc_html( $url ) ) : $found[0];
		};

		$line_start = '(?:<p\b[^>]*>|<br />|wp-block-embed__wrapper">)\s*';
		$line_end   = '\s*<(?:/p|/div|br)\b';

		return (string) preg_replace_callback( "#($line_start)(https?://[^\s<>\"]+)(?=$line_end)#i", $link, $html );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Render\Guard;
use Chisel\Render\Loop;
use Chisel\Render\Trace;
use Chisel\Support\Hooks;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Renders a post's content, so that the same post always gives the same bytes.
 */
final class Body {

	public function __construct(
		private readonly WP_Post $post,
		private readonly Guard $guard,
		private readonly Trace $trace
	) {}

	public function render(): Markup {
		$counter = (int) wp_unique_id();
		$markup  = $this->render_once();
		$counted = $this->guard->ran_other_code() && (int) wp_unique_id() > $counter + 1;

		if ( $counted || StableNames::may_hold_others( $markup, $this->post->post_content ) ) {
			$markup = StableNames::reconcile( $markup, $this->render_once() );
		}

		return new Markup( AttachmentLinks::to_files( $markup->html, $this->trace ), $markup->css, $markup->blocks );
	}

	private function render_once(): Markup {
		$unembedded = array();

		$filters = array(
			// Embeds are resolved before typography is applied, so that is how the URL will be spelled.
			'embed_maybe_make_link' => static function ( mixed $output, mixed $url ) use ( &$unembedded ): mixed {
				$unembedded[ wptexturize( (string) $url ) ] = (string) $url;

				return $output;
			},
			'attachment_link'       => static fn ( mixed $link, mixed $id ): mixed =>
				wp_get_attachment_url( (int) $id ) ?: $link,
			'wp_audio_shortcode'    => self::forget_player_count( ... ),
			'wp_video_shortcode'    => self::forget_player_count( ... ),
		);

		$render = fn (): Markup => BlockRenderer::render( $this->post );
		$markup = Loop::run( $this->post, true, static fn (): Markup => Hooks::during( $filters, $render ) );
		$html   = $unembedded ? self::link_urls( $markup->html, $unembedded ) : $markup->html;

		return StableNames::renumber( new Markup( $html, $markup->css, $markup->blocks ), $this->post->post_content );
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
	 *
	 * @param string                $html Rendered.
	 * @param array<string, string> $urls By their spelling in the HTML.
	 */
	private static function link_urls( string $html, array $urls ): string {
		$link = static function ( array $found ) use ( $urls ): string {
			$url = $urls[ $found[2] ] ?? $urls[ str_replace( '&amp;', '&#038;', $found[2] ) ] ?? null;

			return $url ? sprintf( '%s<a href="%s">%s</a>', $found[1], esc_url( $url ), esc_html( $url ) ) : $found[0];
		};

		$line_start = '(?:<p\b[^>]*>|<br />|wp-block-embed__wrapper">)\s*';
		$line_end   = '\s*<(?:/p|/div|br)\b';

		return (string) preg_replace_callback( "#($line_start)(https?://[^\s<>\"]+)(?=$line_end)#i", $link, $html );
	}
}

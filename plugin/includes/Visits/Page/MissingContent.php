<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Text;
use Chisel\Visits\Content;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Finds out what has become of an item's content, on a page that does not hold its marks.
 */
final class MissingContent {

	public function __construct(
		private readonly TemplateWatcher $template,
		private readonly ContentCapture $capture
	) {}

	/**
	 * @param string $printed The page as the template printed it.
	 * @param string $sent    The page as it left WordPress.
	 */
	public function explain( WP_Post $post, string $printed, string $sent ): Content {
		// A buffer that fails, as on a regular expression's limit, leaves nothing.
		if ( '' !== trim( $printed ) && '' === trim( $sent ) ) {
			return Content::Unmarked;
		}

		$rendered  = $this->capture->rendered_for_page();
		$has_block = is_singular() && ContentBlock::is_in_template( $this->template->file() );

		if ( null !== $rendered || $has_block ) {
			if ( self::shows_all( $sent, $rendered ?? $post->post_content ) ) {
				return Content::Unmarked;
			}

			return $has_block && ! ContentCapture::is_on( $printed ) ? Content::Emptied : Content::Absent;
		}

		if ( $this->template->is_themes_page() ) {
			return Content::NoPlace;
		}

		if ( ! is_singular() ) {
			return $this->template->has_looped() ? Content::Printed : Content::Absent;
		}

		// A plugin's template for a product may have no text to print. Its heading shows that it is no gate.
		$has_no_text = '' === trim( $post->post_content ) || '' !== $post->post_password;

		return $has_no_text && PageLayout::has_title( $sent, $post ) ? Content::Printed : Content::Absent;
	}

	/**
	 * Whether a page has each word and each picture of some content.
	 */
	private static function shows_all( string $page, string $content ): bool {
		return ! array_diff( self::words_and_files( $content ), self::words_and_files( $page ) );
	}

	/**
	 * @return array<string>
	 */
	private static function words_and_files( string $html ): array {
		preg_match_all( '/[\p{L}\p{N}]+/u', Text::plain( str_replace( '<', ' <', $html ) ), $words );
		preg_match_all( '#src=["\']?[^\s"\'>?]*/([^\s"\'>/?]+)#i', $html, $files );

		return array_unique( array( ...$words[0], ...$files[1] ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use WP_HTML_Tag_Processor;

defined( 'ABSPATH' ) || exit;

/**
 * Finds forms that cannot work on a static site, so that their editor can be told.
 *
 * The client's `needsWordPress()` puts a link in their place, by the same rules.
 */
final class Forms {

	/** The attribute that names the URL to which the client's script can send a form. */
	public const ENDPOINT = 'data-chisel-endpoint';

	/** Matches a form, with all that is in it. */
	public const PATTERN = '#<form\b.*?(?:</form>|$)#is';

	/**
	 * Whether the HTML holds a form that only WordPress can answer, or Ninja Forms' placeholder for one.
	 */
	public static function need_wordpress( string $html ): bool {
		preg_match_all( self::PATTERN, $html, $forms );

		return array_filter( $forms[0], self::needs_wordpress( ... ) ) || str_contains( $html, '"nf-form-cont' );
	}

	private static function needs_wordpress( string $form ): bool {
		$tags = new WP_HTML_Tag_Processor( $form );
		$tags->next_tag();

		$action = trim( explode( '#', (string) $tags->get_attribute( 'action' ) )[0] );
		$host   = wp_parse_url( $action, PHP_URL_HOST );

		// The public site has its own search, and its own form for comments.
		if ( $tags->get_attribute( self::ENDPOINT ) || preg_match( '/\sname=["\'](s|comment_post_ID)["\']/', $form ) ) {
			return false;
		}

		if ( '' === $action ) {
			return 'post' === strtolower( (string) $tags->get_attribute( 'method' ) );
		}

		if ( null !== $host ) {
			return wp_parse_url( home_url(), PHP_URL_HOST ) === $host;
		}

		// A path at which WordPress has nothing is the site's own, such as `/api/contact`.
		return preg_match( '#^(?!/|\w+:)|^/(\?|$)|\.php\b|/wp-json/#', $action ) || url_to_postid( $action );
	}
}

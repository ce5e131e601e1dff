<?php

declare(strict_types=1);

namespace Chisel\Items;

use WP_HTML_Tag_Processor;

defined( 'ABSPATH' ) || exit;

/**
 * Finds forms that cannot work on a static site, so that their editor can be told.
 */
final class Forms {

	/**
	 * Whether the HTML holds a form that is sent to WordPress. A search form is not one: the public site has a search.
	 */
	public static function need_wordpress( string $html ): bool {
		preg_match_all( '#<form\b.*?(?:</form>|$)#is', $html, $forms );

		foreach ( $forms[0] as $form ) {
			$tags = new WP_HTML_Tag_Processor( $form );

			$tags->next_tag();

			$host      = wp_parse_url( (string) $tags->get_attribute( 'action' ), PHP_URL_HOST );
			$is_search = preg_match( '/\sname=["\']s["\']/', $form );

			if ( ! $is_search && in_array( $host, array( null, wp_parse_url( home_url(), PHP_URL_HOST ) ), true ) ) {
				return true;
			}
		}

		return false;
	}
}

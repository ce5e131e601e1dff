<?php
/**
 * The headings of rendered content.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Blocks;

use WP_HTML_Tag_Processor;

/**
 * Finds headings and gives each an anchor, by the rule that the public site follows.
 */
final class Headings {

	/**
	 * The headings in some HTML, in order.
	 *
	 * @return list<array{level: int, text: string, id: string}>
	 */
	public static function in( string $html ): array {
		$tags     = new WP_HTML_Tag_Processor( $html );
		$headings = array();
		$taken    = array();
		$open     = null;

		while ( $tags->next_token() ) {
			$id = $tags->get_attribute( 'id' );
			$id = is_string( $id ) ? $id : '';

			$taken[ $id ] = true;

			if ( self::is_heading( $tags ) ) {
				$open = $tags->is_tag_closer() ? null : count( $headings );

				if ( null !== $open ) {
					$headings[] = array(
						'level' => (int) substr( (string) $tags->get_tag(), 1 ),
						'text'  => '',
						'id'    => $id,
					);
				}
			} elseif ( null !== $open && '#text' === $tags->get_token_name() ) {
				$headings[ $open ]['text'] .= $tags->get_modifiable_text();
			} elseif ( null !== $open && 'BR' === $tags->get_token_name() ) {
				$headings[ $open ]['text'] .= ' ';
			}
		}

		foreach ( $headings as $index => $heading ) {
			$id           = '' === $heading['id'] ? self::anchor( $heading['text'], $taken ) : $heading['id'];
			$taken[ $id ] = true;

			$headings[ $index ]['id'] = $id;
		}

		return $headings;
	}

	/**
	 * Writes the anchors into the HTML that the headings came from.
	 *
	 * @param list<array{id: string}> $headings Its headings.
	 */
	public static function with_anchors( string $html, array $headings ): string {
		$tags  = new WP_HTML_Tag_Processor( $html );
		$index = 0;

		while ( $tags->next_tag() ) {
			if ( self::is_heading( $tags ) ) {
				$tags->set_attribute( 'id', $headings[ $index++ ]['id'] );
			}
		}

		return $tags->get_updated_html();
	}

	/**
	 * Whether the current token opens or closes a heading.
	 */
	private static function is_heading( WP_HTML_Tag_Processor $tags ): bool {
		return in_array( $tags->get_token_name(), array( 'H1', 'H2', 'H3', 'H4', 'H5', 'H6' ), true );
	}

	/**
	 * A free anchor for a heading.
	 *
	 * @param array<string, true> $taken The IDs in use.
	 */
	private static function anchor( string $text, array $taken ): string {
		// WordPress does not fill in for this function where mbstring is missing.
		$lower = function_exists( 'mb_strtolower' ) ? mb_strtolower( $text, 'UTF-8' ) : strtolower( $text );
		$slug  = trim( (string) preg_replace( '/[^\p{L}\p{N}\p{M}]+/u', '-', $lower ), '-' );
		$slug  = '' === $slug ? 'section' : $slug;
		$id    = $slug;

		for ( $count = 2; isset( $taken[ $id ] ); $count++ ) {
			$id = "$slug-$count";
		}

		return $id;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Blocks;

use WP_HTML_Tag_Processor;

defined( 'ABSPATH' ) || exit;

/**
 * Finds headings and gives each an anchor, by the rule that the public site follows.
 *
 * @phpstan-type Heading array{level: int, text: string, id: string}
 */
final class Headings {

	/**
	 * @return list<Heading> In the order of the page.
	 */
	public static function in( string $html ): array {
		$tags     = new WP_HTML_Tag_Processor( $html );
		$taken    = self::ids( $html );
		$headings = array();

		while ( $tags->next_tag() ) {
			if ( ! self::is_heading( $tags ) ) {
				continue;
			}

			$level = (int) substr( (string) $tags->get_tag(), 1 );
			$id    = $tags->get_attribute( 'id' );
			$text  = trim( implode( ' ', self::lines( $tags ) ) );
			$id    = is_string( $id ) && '' !== $id ? $id : self::anchor( $text, $taken );

			$taken[ $id ] = true;
			$headings[]   = compact( 'level', 'text', 'id' );
		}

		return $headings;
	}

	/**
	 * Writes the anchors into the HTML that the headings came from.
	 *
	 * @param list<Heading> $headings Its headings.
	 */
	public static function with_anchors( string $html, array $headings ): string {
		$tags  = new WP_HTML_Tag_Processor( $html );
		$index = 0;

		while ( $tags->next_tag() ) {
			if ( self::is_heading( $tags ) ) {
				$tags->set_attribute( 'id', $headings[ $index++ ]['id'] );
				self::lines( $tags );
			}
		}

		return $tags->get_updated_html();
	}

	private static function is_heading( WP_HTML_Tag_Processor $tags ): bool {
		return in_array( $tags->get_token_name(), array( 'H1', 'H2', 'H3', 'H4', 'H5', 'H6' ), true );
	}

	/**
	 * Reads to the end of the heading that has just opened.
	 *
	 * @return list<string> Its text, split at each line break.
	 */
	private static function lines( WP_HTML_Tag_Processor $tags ): array {
		$lines = array();
		$line  = '';

		while ( $tags->next_token() && ! self::is_heading( $tags ) ) {
			if ( 'BR' === $tags->get_token_name() ) {
				$lines[] = $line;
				$line    = '';
			} elseif ( '#text' === $tags->get_token_name() ) {
				$line .= $tags->get_modifiable_text();
			}
		}

		return array( ...$lines, $line );
	}

	/**
	 * @return array<string, true> The IDs that elements have already.
	 */
	private static function ids( string $html ): array {
		$tags = new WP_HTML_Tag_Processor( $html );
		$ids  = array();

		while ( $tags->next_tag() ) {
			$ids[ (string) $tags->get_attribute( 'id' ) ] = true;
		}

		return $ids;
	}

	/**
	 * @param array<string, true> $taken The IDs in use.
	 */
	private static function anchor( string $text, array $taken ): string {
		// WordPress does not fill in for this function where mbstring is missing.
		$lower = function_exists( 'mb_strtolower' ) ? mb_strtolower( $text, 'UTF-8' ) : strtolower( $text );
		$stem  = trim( (string) preg_replace( '/[^\p{L}\p{N}\p{M}]+/u', '-', $lower ), '-' );
		$stem  = '' === $stem ? 'section' : $stem;
		$id    = $stem;

		for ( $count = 2; isset( $taken[ $id ] ); $count++ ) {
			$id = "$stem-$count";
		}

		return $id;
	}
}

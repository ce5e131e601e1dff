<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

/**
 * Turns what WordPress stores into plain text and JSON. Every method accepts invalid UTF-8, and
 * gives valid UTF-8.
 */
final class Text {

	/** The elements that a title may be formatted with. */
	private const INLINE = 'a|abbr|b|bdi|bdo|br|cite|code|del|dfn|em|i|ins|kbd|mark|q|rp|rt|ruby|s|samp|small|span'
		. '|strike|strong|sub|sup|time|tt|u|var|wbr';

	/**
	 * The words of some HTML, on one line.
	 */
	public static function plain( string $html ): string {
		$spaced = (string) preg_replace( '#<(?:br|/p|/div|/li|/h[1-6])\b#i', ' $0', $html );

		return self::decode( wp_strip_all_tags( $spaced ) );
	}

	/**
	 * Text that WordPress stores with entities, such as a name, on one line.
	 */
	public static function decode( string $text ): string {
		$decoded = html_entity_decode( self::valid( $text ), ENT_QUOTES | ENT_HTML5, 'UTF-8' );

		return trim( (string) preg_replace( '/[\x00-\x20]+/', ' ', $decoded ) );
	}

	/**
	 * Escapes each `<` of a title that does not format it: "Why <div> is not enough" is text.
	 */
	public static function inline_html( string $title ): string {
		return (string) preg_replace(
			'#<(?!/?(?:' . self::INLINE . ')(?:\s[^<>]*)?/?>)#i',
			'&lt;',
			self::valid( $title )
		);
	}

	/**
	 * Cuts plain text to a number of characters, between words where there are any.
	 */
	public static function shorten( string $text, int $length ): string {
		if ( mb_strlen( $text, 'UTF-8' ) <= $length ) {
			return $text;
		}

		return preg_replace( '/[ ,;:]+\S{0,30}$/u', '', mb_substr( $text, 0, $length - 1, 'UTF-8' ) ) . '…';
	}

	/**
	 * Puts U+FFFD in place of invalid bytes.
	 */
	public static function valid( string $text ): string {
		return preg_match( '//u', $text ) ? $text : (string) json_decode( self::json( $text ) );
	}

	/**
	 * JSON in ASCII, which a table of any character set can hold.
	 */
	public static function json( mixed $value ): string {
		$repairs = JSON_INVALID_UTF8_SUBSTITUTE | JSON_PARTIAL_OUTPUT_ON_ERROR;

		// phpcs:ignore WordPress.WP.AlternativeFunctions.json_encode_json_encode -- These flags do its repairs.
		return (string) json_encode( $value, JSON_UNESCAPED_SLASHES | $repairs );
	}

	/**
	 * A value with each map as an array, but each empty map as an object, so that it encodes as it was.
	 */
	public static function from_json( string $json ): mixed {
		$convert = static function ( mixed $value ) use ( &$convert ): mixed {
			$members = is_object( $value ) || is_array( $value ) ? (array) $value : array();

			return $members ? array_map( $convert, $members ) : $value;
		};

		return $convert( json_decode( $json, false, 1024 ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

defined( 'ABSPATH' ) || exit;

/**
 * Tells whether an output buffer has changed some HTML only in ways that are known to be harmless.
 *
 * Those are minifying, tidying, loading images lazily, and gathering styles elsewhere. The HTML from before such
 * changes is the better copy: it has its blocks' marks, and needs no script. Any other change may be a gate's.
 */
final class SameHtml {

	/** Comments, closing tags, styles, and the copy of an image for browsers without scripts. */
	private const IGNORED = '#<!--.*?-->|<(noscript|style)\b.*?</\1\s*>|<link\b[^>]*>|</[a-z][^>]*>#is';

	private const TAG       = '#<([a-z][^\s/>]*)((?:[^>"\']++|"[^"]*+"|\'[^\']*+\')*+)>#i';
	private const ATTRIBUTE = '#([^\s=/]+)(?:\s*=\s*(?|"([^"]*)"|\'([^\']*)\'|(\S+)))?#';

	private const EMPTY_BY_DEFAULT = array(
		'class' => '',
		'id'    => '',
		'style' => '',
		'title' => '',
	);

	/** The attributes in which a lazy loader parks an image's address, and the real one. */
	private const SOURCES = array( 'data-src', 'data-lazy-src', 'data-original', 'src' );

	public static function is_same( string $before, string $after ): bool {
		if ( $before === $after ) {
			return true;
		}

		$essence = self::essence( $before );

		return null !== $essence && self::essence( $after ) === $essence;
	}

	/**
	 * Spells HTML in one way for all its harmless variants; null when it is too much for a regular expression.
	 */
	private static function essence( string $html ): ?string {
		$kept = preg_replace( self::IGNORED, '', $html );
		$tags = null === $kept ? null : preg_replace_callback( self::TAG, self::tag( ... ), $kept );

		return null === $tags ? null : preg_replace( '/\s+/', '', html_entity_decode( $tags, ENT_QUOTES | ENT_HTML5 ) );
	}

	/**
	 * @param array<string> $found An opening tag, its name, and its attributes.
	 */
	private static function tag( array $found ): string {
		preg_match_all( self::ATTRIBUTE, $found[2], $pairs );

		$name       = strtolower( $found[1] );
		$attributes = array_change_key_case( array_combine( $pairs[1], $pairs[2] ) );

		if ( 'img' === $name ) {
			$sources    = array_map( static fn ( string $key ): string => $attributes[ $key ] ?? '', self::SOURCES );
			$attributes = array( 'src' => (string) current( array_filter( $sources ) ) );
		}

		// Minifiers drop a style's last semicolon, and some attributes if empty. WordPress itself adds `loading`.
		$attributes = preg_replace( '/[\s;]+$/', '', $attributes ) + self::EMPTY_BY_DEFAULT;

		unset( $attributes['loading'] );
		ksort( $attributes );

		return "<$name " . urldecode( http_build_query( $attributes ) ) . '>';
	}
}

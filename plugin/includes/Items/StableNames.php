<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Gives generated classes and IDs the same names in every request.
 *
 * WordPress and plugins number them with counters that run through a request and cannot be reset.
 * An item must not depend on which items were rendered before it, so the names are numbered again.
 */
final class StableNames {

	/** The classes that core generates most, as a prefix and a number. */
	private const CLASSES = '(?<=[\s".])('
		. 'wp-container-(?:[a-z0-9-]+-is-layout-|content-)?'
		. '|wp-elements-'
		. '|wp-block-(?:gallery|navigation)-'
		. '|wp-duotone-unset-'
		. '|is-style-[\w-]+?--'
		. ')(\d+)(?![\w-])';

	private const CAPTION_ID = '(?:attachment_|caption-attachment-)\d+';

	/** Matches inside a tag, and not in text. */
	private const IN_TAG = '(?=[^<>]*>)';

	/** What `uniqid()` gives. */
	private const UNIQID = '/[0-9a-f]{13}(?![0-9a-z])/';

	/**
	 * Renumbers what core is known to generate. This is quick, and enough for most items.
	 *
	 * @param Markup $markup As rendered.
	 * @param string $content The post's content. A class that its author typed stays.
	 */
	public static function renumber( Markup $markup, string $content ): Markup {
		$numbers  = array();
		$renumber = static function ( array $found ) use ( &$numbers, $content ): string {
			list( $name, $prefix, $number ) = $found;

			$numbers[ $prefix ][ $number ] ??= count( $numbers[ $prefix ] ?? array() ) + 1;

			$is_typed = preg_match( "/class=\"[^\"]*\b{$name}[ \"]/", $content );

			return $is_typed ? $name : $prefix . $numbers[ $prefix ][ $number ];
		};

		$html = (string) preg_replace(
			'/"(' . self::CAPTION_ID . ')-\d+"' . self::IN_TAG . '/',
			'"$1"',
			$markup->html
		);

		return new Markup(
			(string) preg_replace_callback( '/' . self::CLASSES . self::IN_TAG . '/', $renumber, $html ),
			(string) preg_replace_callback( '/' . self::CLASSES . '/', $renumber, $markup->css ),
			$markup->blocks
		);
	}

	/**
	 * Whether the markup may hold other generated names.
	 *
	 * @param Markup $markup Renumbered.
	 * @param string $content The post's content.
	 */
	public static function may_hold_others( Markup $markup, string $content ): bool {
		$without_hashes = (string) preg_replace( '/wp-(elements|settings)-\w+|--\w{32}/', '', $markup->html );

		preg_match_all( '/\sid=["\'](?!' . self::CAPTION_ID . '")([^"\']*\d[^"\']*)/', $markup->html, $ids );
		preg_match_all( self::UNIQID, $without_hashes, $uniqids );

		foreach ( array_merge( $ids[1], $uniqids[0] ) as $name ) {
			if ( ! str_contains( $content, $name ) ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * Finds generated names of any make: they are the names that differ between two renders.
	 */
	public static function reconcile( Markup $first, Markup $second ): Markup {
		$words = self::split( '/([\w-]+)/', "$first->html\0$first->css" );
		$other = self::split( '/([\w-]+)/', "$second->html\0$second->css" );

		if ( count( $words ) !== count( $other ) ) {
			return $first;
		}

		preg_match_all( '/\s(?:id|class)=["\']([^"\']*)/', $first->html, $attributes );

		$names   = array_flip( preg_split( '/[^\w-]+/', implode( ' ', $attributes[1] ) ) ?: array() );
		$numbers = array();

		foreach ( array_diff_assoc( $words, $other ) as $index => $word ) {
			$stem = preg_replace( '/[-_][a-z_-]*$/i', '', $word );

			// Other differences are content, such as the time or a random quote.
			if ( isset( $names[ $word ] ) || isset( $names[ $stem ] ) || preg_match( self::UNIQID, $word ) ) {
				$words[ $index ] = self::rename( $word, $other[ $index ], $numbers );
			}
		}

		$text = implode( '', $words );
		$end  = (int) strrpos( $text, "\0" );

		return new Markup( substr( $text, 0, $end ), substr( $text, $end + 1 ), $first->blocks );
	}

	/**
	 * Numbers the parts of a name that differ, counting from 1 for each prefix.
	 *
	 * @param string                            $name    In the first render.
	 * @param string                            $other   In the second.
	 * @param array<string, array<string, int>> $numbers Those given so far.
	 */
	private static function rename( string $name, string $other, array &$numbers ): string {
		$between = '/([0-9a-f]{13}(?![0-9a-z])|[-_])/';
		$others  = self::split( $between, $other );
		$renamed = '';

		foreach ( self::split( $between, $name ) as $index => $part ) {
			if ( ( $others[ $index ] ?? null ) !== $part ) {
				$renamed .= strlen( $part ) < 13 && preg_match( '/^(\D+)\d+$/', $part, $letters ) ? $letters[1] : '';
				$renamed  = $renamed ?: 'id';

				$numbers[ $renamed ][ $part ] ??= count( $numbers[ $renamed ] ?? array() ) + 1;

				$part = $numbers[ $renamed ][ $part ];
			}

			$renamed .= $part;
		}

		return $renamed;
	}

	/**
	 * @return list<string> The text in pieces, with what the pattern captures among them.
	 */
	private static function split( string $pattern, string $text ): array {
		return preg_split( $pattern, $text, -1, PREG_SPLIT_DELIM_CAPTURE ) ?: array();
	}
}

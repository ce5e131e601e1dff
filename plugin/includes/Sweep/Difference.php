<?php

declare(strict_types=1);

namespace Chisel\Sweep;

defined( 'ABSPATH' ) || exit;

/**
 * Tells a real change in a row's JSON from output that differs on every render, such as a nonce or a random order.
 */
final class Difference {

	/** A nonce stays the same for hours, so rendering twice does not show it. A phone number has no letter. */
	private const NONCE = '/\b(?!\d{10})[0-9a-f]{10}\b/';

	/** New renders may lack this many times as many stored words as they differ by among themselves. */
	private const TOLERANCE = 3;

	/**
	 * @param string                 $stored The JSON that clients have.
	 * @param non-empty-list<string> $fresh  That of one or more new renders.
	 */
	public static function is_real( string $stored, array $fresh ): bool {
		$stored = self::without_nonces( $stored );
		$fresh  = array_unique( array_map( self::without_nonces( ... ), $fresh ) );

		if ( 1 === count( $fresh ) ) {
			return reset( $fresh ) !== $stored;
		}

		$old     = self::words( $stored );
		$renders = array_map( self::words( ... ), $fresh );
		$common  = array_intersect_key( ...$renders );
		$varying = max( array_map( 'count', $renders ) ) - count( $common );
		$gained  = array_diff_key( $common, $old );
		$lost    = array_diff_key( $old, ...$renders );

		return $gained || count( $lost ) > self::TOLERANCE * $varying;
	}

	/**
	 * Gives a digest of a pair of JSON texts, by which the same difference is known again.
	 */
	public static function digest( string $stored, string $fresh ): string {
		return md5( self::without_nonces( "$stored\n$fresh" ) );
	}

	private static function without_nonces( string $json ): string {
		return (string) preg_replace( self::NONCE, 'nonce', $json );
	}

	/**
	 * @return array<int|string, int> The distinct words, as keys.
	 */
	private static function words( string $json ): array {
		return array_flip( preg_split( '/(?:[\s<>",]|\\\\[nrt"])+/', $json ) ?: array() );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

/**
 * Cleans and compares URLs as people type them: with stray spaces, a trailing slash or no scheme.
 */
final class Address {

	private const SHAPE = '~^(?:(?<scheme>https?)://|//)?(?<login>[^/?#@:]+(?::[^/?#@]*)?@)?'
		. '(?<host>[\p{L}\p{N}_-]+(?:\.[\p{L}\p{N}_-]+)*|\[[0-9a-f:]+\])(?::(?<port>\d{1,5}))?'
		. '(?<rest>[/?][^#\s\p{C}<>"\\\\]*)?(?:#.*)?$~iuD';

	/** Hosts that seldom have a certificate: one label, a development domain, or an IP address. */
	private const LOCAL = '~^(?:[^.]+|.+\.(?:localhost|local|test|internal)|[\d.]+)$~';

	private const MAX_LENGTH = 2000;

	/**
	 * A URL to send a request to. Its path and query stay as typed, since receivers may be strict.
	 *
	 * @return string|null Null when it is no http or https URL.
	 */
	public static function endpoint( string $typed ): ?string {
		$typed = (string) preg_replace( '/^[\s\p{Z}\p{Cf}"\']+|[\s\p{Z}\p{Cf}"\']+$/u', '', $typed );

		if (
			strlen( $typed ) > self::MAX_LENGTH
			|| ! preg_match( self::SHAPE, $typed, $part, PREG_UNMATCHED_AS_NULL )
		) {
			return null;
		}

		$host = strtolower( $part['host'] );

		if ( (int) $part['port'] > 65535 || in_array( $host, array( 'http', 'https' ), true ) ) {
			return null;
		}

		$scheme = strtolower( $part['scheme'] ?? ( preg_match( self::LOCAL, $host ) ? 'http' : 'https' ) );
		$usual  = 'https' === $scheme ? 443 : 80;
		$port   = in_array( (int) $part['port'], array( 0, $usual ), true ) ? '' : ':' . $part['port'];

		return $scheme . '://' . $part['login'] . $host . $port . $part['rest'];
	}

	/**
	 * The address of a site, to which paths are added: no query and no trailing slash.
	 *
	 * @return string|null Null when it is no URL, or holds a login, which every link would give away.
	 */
	public static function site( string $typed ): ?string {
		$url = self::endpoint( $typed );

		if ( null === $url || preg_match( '~^\w+://[^/?]*@~', $url ) ) {
			return null;
		}

		return rtrim( explode( '?', $url )[0], '/' );
	}

	/**
	 * Scheme, host and port, as a browser sends them in `Origin`.
	 */
	public static function origin( string $typed ): ?string {
		$url = self::endpoint( $typed );

		return null === $url ? null : preg_replace( '~^(\w+://)(?:[^/?]*@)?([^/?]+).*~', '$1$2', $url );
	}

	/**
	 * Whether two addresses name one site, whatever their schemes.
	 */
	public static function same( string $one, string $other ): bool {
		$site = self::site( $one );

		return null !== $site && strstr( $site, '//' ) === strstr( (string) self::site( $other ), '//' );
	}
}

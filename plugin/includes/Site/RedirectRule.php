<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Support\Text;
use InvalidArgumentException;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and shown escaped.

/**
 * Checks one entry of the filter `chisel_redirects`, and puts it in the form that the Site holds.
 */
final class RedirectRule {

	public const MAX_LENGTH = 2000;

	private const REDIRECTS = array( 301, 302, 303, 307, 308 );

	/** The optional switches of an entry, each with its name in the Site. */
	private const FLAGS = array(
		'match_case'      => 'matchCase',
		'match_slash'     => 'matchSlash',
		'drops_query'     => 'dropsQuery',
		'only_if_missing' => 'onlyIfMissing',
	);

	/**
	 * @param array<mixed> $entry What the filter gave.
	 * @return array<string, mixed> See `redirectRules` in client/wordpress/schema.ts.
	 * @throws InvalidArgumentException With the reason, when the public site cannot follow the entry.
	 */
	public static function read( array $entry ): array {
		if ( is_string( $entry['left_out'] ?? null ) ) {
			throw new InvalidArgumentException( $entry['left_out'] );
		}

		$status = is_numeric( $entry['status'] ?? null ) ? (int) $entry['status'] : 301;
		$from   = self::text( $entry['from'] ?? null );
		$to     = in_array( $status, self::REDIRECTS, true ) ? self::target( $entry['to'] ?? null ) : null;
		$regex  = ! empty( $entry['regex'] ) || str_starts_with( $from, '^' );

		if ( null === $to && 200 !== $status && ( $status < 400 || $status > 599 ) ) {
			throw new InvalidArgumentException( __( 'Its status is neither a redirect nor an error.', 'chisel' ) );
		}

		$from = $regex ? $from : self::path( $from );

		if ( ! $regex && str_ends_with( $from, '*' ) ) {
			$regex = true;
			$from  = '^' . preg_quote( rawurldecode( substr( $from, 0, -1 ) ), '#' ) . '(.*)';
			$to    = null === $to ? null : (string) preg_replace( '/(\*|:splat)$/', '\$1', $to );
		}

		// phpcs:ignore WordPress.PHP.NoSilencedErrors -- PHP has no other way to check a pattern.
		if ( $regex && false === @preg_match( "\x01$from\x01", '' ) ) {
			throw new InvalidArgumentException( __( 'Its pattern is not a valid regular expression.', 'chisel' ) );
		}

		$flags = compact( 'regex' );

		foreach ( self::FLAGS as $name => $key ) {
			$flags[ $key ] = ! empty( $entry[ $name ] );
		}

		return compact( 'from', 'to', 'status' ) + array_filter( $flags );
	}

	/**
	 * Gives a source as a path below WordPress's home, which is also how it may be written.
	 *
	 * @throws InvalidArgumentException When it is a URL of another site.
	 */
	private static function path( string $from ): string {
		$bare = static fn ( string $url ): string => (string) preg_replace( '#^https?://(www\.)?#i', '', $url );
		$home = $bare( untrailingslashit( (string) get_option( 'home' ) ) );

		if ( $bare( $from ) === $from ) {
			return '/' . ltrim( $from, '/' );
		}

		if ( ! str_starts_with( $bare( $from ) . '/', "$home/" ) ) {
			throw new InvalidArgumentException( __( 'Its old address is on another site.', 'chisel' ) );
		}

		return '/' . ltrim( substr( $bare( $from ), strlen( $home ) ), '/' );
	}

	/**
	 * @throws InvalidArgumentException When it is neither a path nor a web address.
	 */
	private static function target( mixed $to ): string {
		$to = self::text( $to );

		if ( preg_match( '#^(?!https?://)[a-z][a-z\d+.-]*:#i', $to ) ) {
			throw new InvalidArgumentException( __( 'Its new address is not a path or a web address.', 'chisel' ) );
		}

		return str_starts_with( $to, '//' ) ? "https:$to" : $to;
	}

	/**
	 * @throws InvalidArgumentException When it is no text that could be an address.
	 */
	private static function text( mixed $value ): string {
		$text = is_string( $value ) ? trim( Text::valid( $value ) ) : '';

		if ( '' === $text || strlen( $text ) > self::MAX_LENGTH || preg_match( '/\p{Cc}/u', $text ) ) {
			/* translators: %s: a number. */
			$fault = __( 'One of its addresses is missing, has a line break, or is over %s bytes long.', 'chisel' );

			throw new InvalidArgumentException( sprintf( $fault, number_format_i18n( self::MAX_LENGTH ) ) );
		}

		return $text;
	}
}

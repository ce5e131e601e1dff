<?php

declare(strict_types=1);

namespace Chisel\Settings;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the webhook secret, and signs with it, in the format of Standard Webhooks.
 */
final class Secret {

	private const PREFIX = 'whsec_';

	/**
	 * A new secret.
	 */
	public static function generate(): string {
		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- The format asks for it.
		return self::PREFIX . base64_encode( random_bytes( 32 ) );
	}

	/**
	 * Whether the secret can sign.
	 */
	public static function is_valid( string $secret ): bool {
		return '' !== self::key( $secret );
	}

	/**
	 * One signature for the `webhook-signature` header.
	 *
	 * @param string $message The ID, timestamp and body, joined by dots.
	 */
	public static function sign( string $secret, string $message ): string {
		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- The format asks for it.
		return 'v1,' . base64_encode( hash_hmac( 'sha256', $message, self::key( $secret ), true ) );
	}

	/**
	 * The bytes that the secret encodes; '' when it is not base64.
	 */
	private static function key( string $secret ): string {
		$encoded = str_starts_with( $secret, self::PREFIX ) ? substr( $secret, strlen( self::PREFIX ) ) : $secret;

		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- The format asks for it.
		return (string) base64_decode( $encoded, true );
	}
}

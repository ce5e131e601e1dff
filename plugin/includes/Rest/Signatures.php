<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\Settings;

defined( 'ABSPATH' ) || exit;

/**
 * Checks that a request comes from someone who has the secret.
 */
final class Signatures {

	/** Seconds for which a signature with a time is good. */
	private const LIFETIME = 5 * MINUTE_IN_SECONDS;

	public function __construct( private readonly Settings $settings ) {}

	/**
	 * @param string $signature The HMAC-SHA256 of the text under the whole secret, in hex.
	 */
	public function is_valid( string $text, string $signature ): bool {
		return hash_equals( hash_hmac( 'sha256', $text, $this->settings->secret() ), $signature );
	}

	/**
	 * @param string $given The Unix time, a dot, and the signature of the text, a dot and that time.
	 */
	public function is_fresh( string $text, string $given ): bool {
		list( $time, $signature ) = explode( '.', $given, 2 ) + array( '', '' );

		return abs( time() - (int) $time ) < self::LIFETIME && $this->is_valid( "$text.$time", $signature );
	}
}

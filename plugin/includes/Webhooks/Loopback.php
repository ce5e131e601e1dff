<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

use Chisel\Support\SelfRequest;

defined( 'ABSPATH' ) || exit;

/**
 * Starts a sender in another request to WordPress, without waiting for it.
 */
final class Loopback {

	/** The query argument that marks the request. A firewall's rule may name it, so it must not change. */
	private const ARGUMENT = 'chisel_courier';

	public function __construct( private readonly SelfRequest $request ) {}

	/**
	 * Asks for a sender.
	 *
	 * @param list<string> $targets The IDs of the targets that need one.
	 * @return bool Whether the request was written.
	 */
	public function call( array $targets ): bool {
		$path   = (string) wp_parse_url( site_url( '/' ), PHP_URL_PATH );
		$socket = $this->request->send( sprintf( '%s?%s=%s', $path, self::ARGUMENT, $this->sign( $targets ) ) );

		if ( $socket ) {
			SelfRequest::leave( $socket );
		}

		return null !== $socket;
	}

	/**
	 * The IDs of the targets for which the current request is a call; none when it is no call.
	 *
	 * @return list<string>
	 */
	public function called_for(): array {
		$call = $_GET[ self::ARGUMENT ] ?? null; // phpcs:ignore WordPress.Security -- Compared with its key below.

		if ( ! is_string( $call ) ) {
			return array();
		}

		$targets = array_slice( explode( '.', $call ), 0, -1 );

		return hash_equals( $this->sign( $targets ), $call ) ? $targets : array();
	}

	/**
	 * The IDs, and proof that they come from this WordPress.
	 *
	 * @param list<string> $targets Target IDs.
	 */
	private function sign( array $targets ): string {
		$ids = implode( '.', $targets );

		return "$ids." . wp_hash( self::ARGUMENT . ":$ids" );
	}
}

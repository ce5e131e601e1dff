<?php
/**
 * A request from WordPress to itself.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

/**
 * Starts a courier in a request of its own, without waiting for it.
 *
 * The HTTP API cannot do that: with cURL, `'blocking' => false` still waits for the reply or the
 * timeout. So the request is written to a socket, which is then closed. Since that shows nothing
 * of a firewall or a password in the way, the dispatcher records whether couriers do arrive.
 */
final class Loopback {

	private const OPTION = 'chisel_loopback';

	private const CONNECT_SECONDS = 1;

	/** How long to spare saves the wait for a loopback that did not work. */
	private const REST_SECONDS = 10 * MINUTE_IN_SECONDS;

	/**
	 * Asks for a courier.
	 *
	 * @return bool Whether the request was written.
	 */
	public function call( string $target ): bool {
		/**
		 * Filters the address at which WordPress reaches itself, for servers where that is not its public one.
		 *
		 * @param string $url WordPress's address.
		 */
		$url     = (array) wp_parse_url( apply_filters( 'chisel_loopback_url', site_url( '/' ) ) );
		$own     = (array) wp_parse_url( site_url( '/' ) );
		$secure  = 'https' === ( $url['scheme'] ?? '' );
		$verify  = (bool) apply_filters( 'https_local_ssl_verify', false, site_url( '/' ) ); // phpcs:ignore WordPress.NamingConventions.PrefixAllGlobals -- Core's filter for loopbacks.
		$context = stream_context_create( array( 'ssl' => array_fill_keys( array( 'verify_peer', 'verify_peer_name' ), $verify ) ) );
		$address = sprintf( '%s://%s:%d', $secure ? 'tls' : 'tcp', $url['host'] ?? '', $url['port'] ?? ( $secure ? 443 : 80 ) );

		// phpcs:disable WordPress.PHP.NoSilencedErrors, WordPress.WP.AlternativeFunctions -- A refused socket is an answer, not a fault.
		$socket = function_exists( 'stream_socket_client' ) ? @stream_socket_client( $address, $code, $reason, self::CONNECT_SECONDS, STREAM_CLIENT_CONNECT, $context ) : false;

		if ( ! $socket ) {
			return false;
		}

		$lines = array(
			sprintf( 'POST %s?chisel_courier=%s.%s HTTP/1.1', $own['path'] ?? '/', $target, $this->key( $target ) ),
			'Host: ' . implode( ':', array_intersect_key( $own, array_flip( array( 'host', 'port' ) ) ) ),
			'User-Agent: WordPress/Chisel',
			'Content-Length: 0',
			'Connection: close',
		);

		$written = @fwrite( $socket, implode( "\r\n", $lines ) . "\r\n\r\n" );

		// Closing with TLS 1.3's session tickets unread resets the connection, and the server may drop the request.
		if ( $secure ) {
			stream_set_timeout( $socket, 0, 10000 );
			@fread( $socket, 1 );
		}

		fclose( $socket );
		// phpcs:enable

		return (bool) $written;
	}

	/**
	 * The ID of the target for which the current request is a call, if it is one.
	 */
	public function called_for(): ?string {
		$call = $_GET['chisel_courier'] ?? null; // phpcs:ignore WordPress.Security -- Compared with its key below.

		if ( ! is_string( $call ) ) {
			return null;
		}

		$target = explode( '.', $call )[0];

		return hash_equals( $target . '.' . $this->key( $target ), $call ) ? $target : null;
	}

	/**
	 * Whether a courier arrived when that was last checked; null when it never was.
	 */
	public function works(): ?bool {
		return get_option( self::OPTION )['works'] ?? null;
	}

	/**
	 * Whether it failed so lately that it is not worth another try.
	 */
	public function is_resting(): bool {
		return false === $this->works() && get_option( self::OPTION )['checked'] > time() - self::REST_SECONDS;
	}

	/**
	 * Records a check.
	 */
	public function remember( bool $works ): void {
		$check = array(
			'version' => 1,
			'works'   => $works,
			'checked' => time(),
		);

		update_option( self::OPTION, $check, true );
	}

	/**
	 * Proof that a call comes from this WordPress.
	 */
	private function key( string $target ): string {
		return wp_hash( "chisel_courier:$target" );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

// A refused socket is an answer, not a fault, and the HTTP API cannot do this job.
// phpcs:disable WordPress.PHP.NoSilencedErrors, WordPress.WP.AlternativeFunctions

/**
 * Starts a sender in another request to WordPress, without waiting for it.
 *
 * The HTTP API cannot do that: with cURL, `'blocking' => false` still waits for the reply or the
 * timeout. So the request is written to a socket, which is then closed.
 */
final class Loopback {

	/** The query argument that marks the request. A firewall's rule may name it, so it must not change. */
	private const ARGUMENT = 'chisel_courier';

	private const CONNECT_SECONDS = 1;

	/**
	 * Asks for a sender.
	 *
	 * @param list<string> $targets The IDs of the targets that need one.
	 * @return bool Whether the request was written.
	 */
	public function call( array $targets ): bool {
		/**
		 * Filters the address at which WordPress reaches itself, for servers where that is not its public one.
		 *
		 * @param string $url WordPress's address.
		 */
		$url    = (array) wp_parse_url( apply_filters( 'chisel_loopback_url', site_url( '/' ) ) );
		$site   = (array) wp_parse_url( site_url( '/' ) );
		$secure = 'https' === ( $url['scheme'] ?? '' );
		$socket = self::connect( $url['host'] ?? '', $url['port'] ?? ( $secure ? 443 : 80 ), $secure );

		if ( ! $socket ) {
			return false;
		}

		$lines = array(
			sprintf( 'POST %s?%s=%s HTTP/1.1', $site['path'] ?? '/', self::ARGUMENT, $this->sign( $targets ) ),
			'Host: ' . implode( ':', array_intersect_key( $site, array_flip( array( 'host', 'port' ) ) ) ),
			'User-Agent: WordPress/Chisel',
			'Content-Length: 0',
			'Connection: close',
		);

		$written = @fwrite( $socket, implode( "\r\n", $lines ) . "\r\n\r\n" );

		// Playground's sockets connect in the background, and drop what is unsent when they are closed.
		$writable = array( $socket );
		$none     = null;
		@stream_select( $none, $writable, $none, self::CONNECT_SECONDS );

		// Closing with TLS 1.3's session tickets unread resets the connection, and the server may drop the request.
		if ( $secure ) {
			stream_set_timeout( $socket, 0, 10000 );
			@fread( $socket, 1 );
		}

		fclose( $socket );

		return (bool) $written;
	}

	/**
	 * @return resource|false False when the connection is refused.
	 */
	private static function connect( string $host, int $port, bool $secure ): mixed {
		if ( ! function_exists( 'stream_socket_client' ) ) {
			return false;
		}

		/** This filter is documented in wp-includes/class-wp-http-streams.php */
		$verify  = (bool) apply_filters( 'https_local_ssl_verify', false, site_url( '/' ) );
		$checks  = array_fill_keys( array( 'verify_peer', 'verify_peer_name' ), $verify );
		$context = stream_context_create( array( 'ssl' => $checks ) );
		$address = ( $secure ? 'tls' : 'tcp' ) . "://$host:$port";

		return @stream_socket_client( $address, $code, $why, self::CONNECT_SECONDS, STREAM_CLIENT_CONNECT, $context );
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

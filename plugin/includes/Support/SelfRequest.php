<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

// A refused socket is an answer, not a fault, and the HTTP API cannot do this job.
// phpcs:disable WordPress.PHP.NoSilencedErrors, WordPress.WP.AlternativeFunctions

/**
 * Sends a POST from WordPress to itself, on a socket that the caller may read or leave.
 *
 * The HTTP API cannot do that: with cURL, `'blocking' => false` still waits for the reply, and several
 * requests at once keep a core busy while they wait. No page cache answers a POST.
 */
final class SelfRequest {

	private const CONNECT_SECONDS = 1;

	/** The `Authorization` value of the current request, if that is a Basic password. */
	private readonly string $password;

	/**
	 * Notes the password now, because a render hides the request's headers.
	 */
	public function __construct() {
		// phpcs:disable WordPress.Security.ValidatedSanitizedInput -- Checked or encoded below, and only sent on.
		$header = $_SERVER['HTTP_AUTHORIZATION'] ?? $_SERVER['REDIRECT_HTTP_AUTHORIZATION'] ?? '';

		if ( isset( $_SERVER['PHP_AUTH_USER'] ) ) {
			$header = self::basic( $_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW'] ?? '' );
		}
		// phpcs:enable WordPress.Security.ValidatedSanitizedInput

		$this->password = preg_match( '~^Basic [A-Za-z0-9+/=]+$~iD', $header ) ? $header : '';
	}

	/**
	 * Connects, and writes the request.
	 *
	 * @param string $target A path and query on WordPress's host, encoded.
	 * @param string $form   The body, as a form encodes it.
	 * @param string $origin Another spelling of WordPress's origin to ask, such as the one with HTTPS; or ''.
	 * @return resource|null Null when the request could not be written.
	 */
	public function send( string $target, string $form = '', string $origin = '' ): mixed {
		/**
		 * Filters the address at which WordPress reaches itself, for servers where that is not its public one.
		 *
		 * @param string $url WordPress's address. A user name and password in it are sent as a Basic password.
		 */
		$url    = (array) wp_parse_url( apply_filters( 'chisel_loopback_url', site_url( '/' ) ) );
		$site   = (array) wp_parse_url( $origin ?: site_url( '/' ) );
		$server = $origin ? $site : $url;
		$secure = 'https' === ( $server['scheme'] ?? '' );
		$socket = self::connect( $server['host'] ?? '', $server['port'] ?? ( $secure ? 443 : 80 ), $secure );

		if ( ! $socket ) {
			return null;
		}

		$password = $this->password;

		if ( isset( $url['user'] ) ) {
			$password = self::basic( rawurldecode( $url['user'] ), rawurldecode( $url['pass'] ?? '' ) );
		}

		$lines = array(
			"POST $target HTTP/1.1",
			'Host: ' . implode( ':', array_intersect_key( $site, array_flip( array( 'host', 'port' ) ) ) ),
			'User-Agent: WordPress/Chisel',
			'Content-Type: application/x-www-form-urlencoded',
			'Content-Length: ' . strlen( $form ),
			'Connection: close',
			...( '' === $password ? array() : array( "Authorization: $password" ) ),
		);

		if ( ! @fwrite( $socket, implode( "\r\n", $lines ) . "\r\n\r\n$form" ) ) {
			fclose( $socket );

			return null;
		}

		return $socket;
	}

	/**
	 * Closes a socket without waiting for the reply, in such a way that the request still runs.
	 *
	 * @param resource $socket From `send()`.
	 */
	public static function leave( mixed $socket ): void {
		// Playground's sockets connect in the background, and drop what is unsent when they are closed.
		$writable = array( $socket );
		$none     = null;

		@stream_select( $none, $writable, $none, self::CONNECT_SECONDS );

		// Closing with TLS 1.3's session tickets unread resets the connection, and the server may drop the request.
		if ( isset( stream_get_meta_data( $socket )['crypto'] ) ) {
			stream_set_timeout( $socket, 0, 10000 );
			@fread( $socket, 1 );
		}

		fclose( $socket );
	}

	/**
	 * Reads several replies to their ends, at the same time, and closes the sockets.
	 *
	 * @template K of array-key
	 * @param array<K, resource> $sockets From `send()`.
	 * @param int                $seconds How long to wait for all of them.
	 * @param int                $bytes   How much of one reply to read.
	 * @return array<K, string> The replies that ended in time, with their headers.
	 */
	public static function read_all( array $sockets, int $seconds, int $bytes ): array {
		$deadline = microtime( true ) + $seconds;
		$replies  = array_fill_keys( array_keys( $sockets ), '' );

		foreach ( $sockets as $socket ) {
			stream_set_blocking( $socket, false );
		}

		while ( $sockets && microtime( true ) < $deadline ) {
			$ready = $sockets;
			$none  = null;

			@stream_select( $ready, $none, $none, 0, 250000 );

			// TLS can hold bytes that no select reports, so every socket is read.
			foreach ( $sockets as $key => $socket ) {
				$replies[ $key ] .= @stream_get_contents( $socket, $bytes );

				if ( feof( $socket ) || strlen( $replies[ $key ] ) >= $bytes ) {
					fclose( $socket );
					unset( $sockets[ $key ] );
				}
			}
		}

		array_map( 'fclose', $sockets );

		return array_diff_key( $replies, $sockets );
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

	private static function basic( string $user, string $password ): string {
		// phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions -- Basic auth asks for it.
		return 'Basic ' . base64_encode( "$user:$password" );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Rendering\RowRenderer;
use Chisel\Support\Memory;
use WP_REST_Request;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Answers a request in which an item's render has hit a fatal error or called `exit`.
 *
 * Neither can be caught, but `shutdown` still runs. The reply is made there, from what has been
 * stored.
 */
final class FatalErrorRecovery {

	public function __construct( private readonly RowRenderer $renderer ) {}

	/**
	 * @param WP_REST_Request              $request What is being answered.
	 * @param callable(): WP_REST_Response $answer  Called again, on shutdown, if it never returns.
	 */
	public function run( WP_REST_Request $request, callable $answer ): WP_REST_Response {
		$level   = ob_get_level();
		$server  = $_SERVER;
		$recover = function () use ( $request, $answer, $level, $server ): void {
			if ( $this->renderer->is_rendering() ) {
				// This status is the reply if the recovery dies too.
				status_header( 500 );

				$this->renderer->recover();
				$_SERVER = $server;
				self::send( $answer(), $request, $level );
			}
		};

		// When memory runs out, PHP flushes its output buffers before any shutdown function. So this
		// callback is the only place in which the limit can be raised in time.
		ob_start(
			function (): string {
				if ( $this->renderer->is_rendering() ) {
					Memory::extend();
				}

				return '';
			}
		);

		// phpcs:ignore WordPress.PHP.IniSet
		$display = function_exists( 'ini_set' ) ? ini_set( 'display_errors', '0' ) : false;
		add_action( 'shutdown', $recover, 0 );

		try {
			return $answer();
		} finally {
			remove_action( 'shutdown', $recover, 0 );
			self::drop_output( $level );

			if ( false !== $display ) {
				ini_set( 'display_errors', $display ); // phpcs:ignore WordPress.PHP.IniSet
			}
		}
	}

	private static function send( WP_REST_Response $response, WP_REST_Request $request, int $level ): void {
		$server = rest_get_server();

		self::drop_output( $level );

		if ( ! headers_sent() ) {
			header_remove( 'Location' );
			$server->send_headers(
				$response->get_headers() + array( 'Content-Type' => 'application/json; charset=UTF-8' )
			);
			status_header( $response->get_status() );
		}

		/** This filter is documented in wp-includes/rest-api/class-wp-rest-server.php */
		if ( ! apply_filters( 'rest_pre_serve_request', false, $response, $request, $server ) ) {
			echo wp_json_encode( $response->get_data() );
		}
	}

	private static function drop_output( int $level ): void {
		for ( $open = ob_get_level(); $open > $level; $open-- ) {
			ob_end_clean();
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests;

use Chisel\Tests\Support\DatabaseSnapshot;
use Chisel\Tests\Support\GlobalsSnapshot;
use RuntimeException;
use WP_Error;
use WP_Post;
use WP_REST_Request;
use WP_REST_Response;
use WP_Term;
use WP_User;

/**
 * A test on real WordPress. It starts logged out, with no content, and all that it does is undone.
 * A PHP notice or a `_doing_it_wrong()` fails it, unless it takes that notice.
 */
abstract class TestCase extends \PHPUnit\Framework\TestCase {

	private static DatabaseSnapshot $database_snapshot;

	private static int $sequence = 0;

	private GlobalsSnapshot $globals_snapshot;

	private array $raised_notices = array();

	protected function setUp(): void {
		$this->globals_snapshot    = new GlobalsSnapshot();
		self::$database_snapshot ??= new DatabaseSnapshot();
		self::$database_snapshot->begin();

		$this->collect_notices();

		// The real handlers would end PHPUnit.
		foreach ( array( 'wp_die_handler', 'wp_die_ajax_handler', 'wp_die_json_handler' ) as $hook ) {
			add_filter(
				$hook,
				static fn () => static fn ( $message ) => throw new RuntimeException(
					is_wp_error( $message ) ? $message->get_error_message() : (string) $message
				)
			);
		}
	}

	protected function assertPostConditions(): void {
		$notices = $this->take_notices();

		if ( $notices ) {
			$this->fail( implode( "\n", $notices ) );
		}
	}

	protected function tearDown(): void {
		// Changes wait in memory for the end of the request, and must not reach the next test.
		remove_all_actions( 'chisel_changed' );

		try {
			do_action( 'chisel_flush' );
		} finally {
			restore_error_handler();
			$uploads = wp_get_upload_dir()['basedir'];
			array_map( 'unlink', array_filter( glob( "$uploads/{,*/*/}*", GLOB_BRACE ), 'is_file' ) );

			self::$database_snapshot->restore();
			$this->globals_snapshot->restore();
		}
	}

	/** The notices raised so far, which then no longer fail the test. */
	protected function take_notices(): array {
		return array_splice( $this->raised_notices, 0 );
	}

	/** A published post by the administrator. Its content is stored as given, whoever is logged in. */
	protected function make_post( array $fields = array() ): WP_Post {
		$defaults = array(
			'post_title'   => 'Post ' . ( ++self::$sequence ),
			'post_content' => '<!-- wp:paragraph --><p>Some text.</p><!-- /wp:paragraph -->',
			'post_status'  => 'publish',
			'post_author'  => 1,
		);

		kses_remove_filters();
		$id = wp_insert_post( wp_slash( $fields + $defaults ), true );
		kses_init();

		return get_post( self::unless_error( $id ) );
	}

	protected function make_user( string $role = 'author', array $fields = array() ): WP_User {
		$defaults = array(
			'user_login' => $role . ( ++self::$sequence ),
			'user_pass'  => 'password',
			'role'       => $role,
		);

		return get_userdata( self::unless_error( wp_insert_user( wp_slash( $fields + $defaults ) ) ) );
	}

	protected function make_term( string $name, string $taxonomy = 'category', array $fields = array() ): WP_Term {
		return get_term( self::unless_error( wp_insert_term( wp_slash( $name ), $taxonomy, $fields ) )['term_id'] );
	}

	/** An attachment with a real JPEG file, in each size that WordPress makes of it. */
	protected function make_image( int $width = 400, int $height = 300, array $fields = array() ): WP_Post {
		require_once ABSPATH . 'wp-admin/includes/image.php';

		$file  = wp_upload_dir()['path'] . '/image-' . ( ++self::$sequence ) . '.jpg';
		$image = imagecreatetruecolor( $width, $height );
		imagefill( $image, 0, 0, 0x3858e9 );
		imagejpeg( $image, $file );

		$defaults = array(
			'post_title'     => basename( $file, '.jpg' ),
			'post_mime_type' => 'image/jpeg',
		);

		$id = self::unless_error( wp_insert_attachment( wp_slash( $fields + $defaults ), $file, 0, true ) );
		wp_update_attachment_metadata( $id, wp_generate_attachment_metadata( $id, $file ) );

		return get_post( $id );
	}

	/** Logs in as a user, or as someone with a role. `visitor` logs out. */
	protected function act_as( string|WP_User $who ): WP_User {
		if ( is_string( $who ) ) {
			$who = match ( $who ) {
				'visitor' => new WP_User( 0 ),
				'administrator' => get_user_by( 'login', 'admin' ),
				default => get_user_by( 'login', $who ) ?: $this->make_user( $who ),
			};
		}

		return wp_set_current_user( $who->ID );
	}

	/** Dispatches a REST request. The parameters are the query of a GET, else a JSON body. */
	protected function rest(
		string $method,
		string $route,
		array $params = array(),
		array $headers = array(),
	): WP_REST_Response {
		$request = new WP_REST_Request( $method, '/' . ltrim( $route, '/' ) );
		$request->set_headers( $headers );

		if ( 'GET' === $method ) {
			$request->set_query_params( $params );
		} elseif ( $params ) {
			$request->set_header( 'Content-Type', 'application/json' );
			$request->set_body( wp_json_encode( $params ) );
		}

		return apply_filters( 'rest_post_dispatch', rest_do_request( $request ), rest_get_server(), $request );
	}

	private function collect_notices(): void {
		// PHPUnit narrows this, which would make every notice look silenced by `@`.
		error_reporting( E_ALL );

		set_error_handler(
			function ( int $level, string $message, string $file, int $line ): bool {
				if ( error_reporting() & $level ) {
					$this->raised_notices[] = "$message in $file:$line";
				}

				return true;
			}
		);
	}

	private static function unless_error( mixed $result ): mixed {
		return $result instanceof WP_Error ? throw new RuntimeException( $result->get_error_message() ) : $result;
	}
}

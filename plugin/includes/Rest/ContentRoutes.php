<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Changes\ChangeTracker;
use Chisel\Changes\UnseenChanges;
use Chisel\Replies\ChangesPage;
use Chisel\Replies\ItemsPage;
use Chisel\Results\Blocked;
use Chisel\Results\Failure;
use Chisel\Revisions\Revisions;
use Chisel\Settings\Visibility;
use Chisel\Support\ErrorLog;
use Chisel\Support\MissingCode;
use Chisel\Visits\RateLimit;
use Chisel\Visits\VisitPolicy;
use RuntimeException;
use WP_Error;
use WP_REST_Request;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Registers the two public routes, `GET /get_items` and `GET /changes`.
 */
final class ContentRoutes {

	public function __construct(
		private readonly Revisions $revisions,
		private readonly ChangeTracker $tracker,
		private readonly Visibility $visibility,
		private readonly Access $access,
		private readonly VisitPolicy $policy,
		private readonly UnseenChanges $unseen,
		private readonly ItemsPage $items,
		private readonly ChangesPage $changes,
		private readonly FatalErrorRecovery $recovery
	) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_routes( ... ) );

		// Last, so that other filters have sent their headers.
		add_filter( 'rest_pre_serve_request', $this->serve( ... ), PHP_INT_MAX, 3 );
	}

	private function add_routes(): void {
		$this->add_route(
			'get_items',
			$this->get_items( ... ),
			array(
				'type'     => array(
					'type'              => 'string',
					'validate_callback' => $this->validate_type( ... ),
				),
				'id'       => self::number( PHP_INT_MAX ),
				'page'     => self::number( 10000000, 1 ),
				'per_page' => self::number( 100, 10 ),
			)
		);

		$this->add_route(
			'changes',
			$this->changes( ... ),
			array(
				'since'    => array( 'type' => 'string' ),
				'per_page' => self::number( 500, 500 ),
			)
		);
	}

	/**
	 * The schema of a whole number from 1.
	 *
	 * @return array<string, mixed>
	 */
	private static function number( int $maximum, ?int $default = null ): array {
		$schema = array(
			'type'    => 'integer',
			'minimum' => 1,
			'maximum' => $maximum,
		);

		return null === $default ? $schema : $schema + compact( 'default' );
	}

	/**
	 * @param string                                      $name   Below `chisel/v1`.
	 * @param callable(WP_REST_Request): WP_REST_Response $answer Makes the reply.
	 * @param array<string, array<string, mixed>>         $args   Their schemas.
	 */
	private function add_route( string $name, callable $answer, array $args ): void {
		$respond = fn ( WP_REST_Request $request ): WP_REST_Response => $this->recovery->run(
			$request,
			fn (): WP_REST_Response => $this->respond( $request, $answer )
		);

		register_rest_route(
			'chisel/v1',
			"/$name",
			array(
				'methods'             => 'GET',
				'callback'            => $respond,
				'permission_callback' => $this->access->check( ... ),
				'args'                => $args,
			)
		);
	}

	private function validate_type( mixed $type ): bool|WP_Error {
		$types = $this->visibility->types();

		if ( in_array( $type, $types, true ) ) {
			return true;
		}

		return new WP_Error(
			'rest_not_in_enum',
			/* translators: %s: a list of post types. */
			sprintf( __( 'type is not one of: %s.', 'chisel' ), implode( ', ', $types ) )
		);
	}

	private function get_items( WP_REST_Request $request ): WP_REST_Response {
		$types = $this->visibility->types();

		// An ID alone finds an item of any type.
		if ( isset( $request['type'] ) || ! $request['id'] ) {
			$types = array_values( array_intersect( $types, array( $request['type'] ?? 'post' ) ) );
		}

		$this->unseen->check_database();

		$json = $this->items->json( $types, $request['id'], $request['page'], $request['per_page'] );

		if ( null !== $json ) {
			return JsonResponse::of( $json );
		}

		if ( RateLimit::wait() ) {
			return self::try_again( 503, array( 'Retry-After' => (string) RateLimit::wait() ) );
		}

		// What was rendered is stored, so the same request gets further the next time.
		$query = http_build_query( array( '_' => uniqid() ) + $request->get_query_params() );

		return self::try_again( 307, array( 'Location' => "?$query" ) );
	}

	private function changes( WP_REST_Request $request ): WP_REST_Response {
		$json = $this->changes->json( (string) $request['since'], $request['per_page'] );

		if ( null !== $json ) {
			return JsonResponse::of( $json );
		}

		return self::try_again( 503, array( 'Retry-After' => (string) $this->changes->wait() ) );
	}

	/**
	 * @param WP_REST_Request                             $request Valid, and allowed.
	 * @param callable(WP_REST_Request): WP_REST_Response $answer  Makes the reply.
	 */
	private function respond( WP_REST_Request $request, callable $answer ): WP_REST_Response {
		$setup = $this->revisions->setup;

		try {
			$this->tracker->apply();

			// A plugin that did not load has not changed the site, so its hooks and types are not missed.
			$is_stale = ! MissingCode::names()
				&& ( $this->policy->has_changed() || ( ! $setup->is_unchanged() && ! $setup->is_behind() ) );

			if ( $is_stale || ! $setup->is_installed() ) {
				$this->revisions->touch_all();
			}

			$response = $answer( $request );
		} catch ( Blocked $error ) {
			$code     = Failure::CLOSED === $error->failure ? 'chisel_site_closed' : 'chisel_blocked';
			$response = self::error( $code, $error->getMessage(), 409 );
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );
			$setup->check_tables();

			$message  = __( 'Chisel could not read its content. WordPress\'s PHP error log says why.', 'chisel' );
			$response = self::error( 'chisel_read_failed', $message, 500 );
		}

		$response->header( 'Cache-Control', 'no-store, no-cache, must-revalidate, max-age=0, private' );

		return $response;
	}

	/**
	 * @param int                   $status  One that clients act on by themselves.
	 * @param array<string, string> $headers The headers that tell a client where or when to ask.
	 */
	private static function try_again( int $status, array $headers ): WP_REST_Response {
		$message  = __( 'Not all of this could be rendered in one request. Ask again.', 'chisel' );
		$response = self::error( 'chisel_try_again', $message, $status );

		$response->set_headers( $headers );

		return $response;
	}

	private static function error( string $code, string $message, int $status ): WP_REST_Response {
		return rest_convert_error_to_response( new WP_Error( $code, $message, compact( 'status' ) ) );
	}

	private function serve( mixed $served, mixed $response, WP_REST_Request $request ): mixed {
		$json = $response instanceof JsonResponse ? $response->json() : null;

		if ( $served || null === $json || 'HEAD' === $request->get_method() || $request->has_param( '_jsonp' ) ) {
			return $served;
		}

		// The length lets a client notice a reply that was cut off. It is not sent when a buffer holds other
		// output, or may rewrite this one.
		$is_plain = static fn ( array $buffer ): bool => 'default output handler' === $buffer['name']
			&& ! $buffer['buffer_used'];

		if ( ! headers_sent() && count( array_filter( ob_get_status( true ), $is_plain ) ) === ob_get_level() ) {
			header( 'Content-Length: ' . strlen( $json ) );
		}

		echo $json; // phpcs:ignore WordPress.Security.EscapeOutput -- JSON, sent as such.

		return true;
	}
}

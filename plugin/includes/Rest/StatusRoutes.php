<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Changes\ChangeTracker;
use Chisel\Revisions\Revisions;
use Chisel\Settings\Capability;
use Chisel\Status\PublicSite;
use Chisel\Status\Status;
use Chisel\Sweep\Retries;
use Chisel\Visits\VisitState;
use Chisel\Webhooks\Notifier;
use WP_Error;
use WP_REST_Request;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /status`, and the routes that act on it: `POST /rebuild`, `/retry`, `/confirm-removal`
 * and `/publish-without-visits`.
 */
final class StatusRoutes {

	public function __construct(
		private readonly Status $status,
		private readonly Revisions $revisions,
		private readonly Notifier $notifier,
		private readonly Retries $retries,
		private readonly PublicSite $public_site,
		private readonly ChangeTracker $tracker,
	) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_routes( ... ) );
	}

	private function add_routes(): void {
		$may_rebuild = static fn (): bool => current_user_can( Capability::REBUILD );

		AdminRoute::add( 'POST', '/confirm-removal', $this->confirm_removal( ... ) );
		AdminRoute::add( 'POST', '/publish-without-visits', $this->publish_without_visits( ... ) );

		register_rest_route(
			'chisel/v1',
			'/status',
			array(
				'methods'             => 'GET',
				'callback'            => $this->status( ... ),
				'permission_callback' => self::may_watch( ... ),
				'args'                => array(
					'id' => array(
						'description' => __( 'An item’s ID. Without it, the state of the whole site.', 'chisel' ),
						'type'        => 'integer',
						'minimum'     => 1,
					),
				),
			)
		);

		register_rest_route(
			'chisel/v1',
			'/rebuild',
			array(
				'methods'             => 'POST',
				'callback'            => $this->rebuild( ... ),
				'permission_callback' => $may_rebuild,
			)
		);

		register_rest_route(
			'chisel/v1',
			'/retry',
			array(
				'methods'             => 'POST',
				'callback'            => $this->retry( ... ),
				'permission_callback' => $may_rebuild,
				'args'                => array(
					'target' => array(
						'description' => __( 'A target’s ID. Without it, all targets.', 'chisel' ),
						'type'        => 'string',
					),
				),
			)
		);
	}

	/**
	 * Whether the user may know where an item, or the site, stands.
	 */
	private static function may_watch( WP_REST_Request $request ): bool|WP_Error {
		$writes = array_filter(
			get_post_types( array( 'public' => true ), 'objects' ),
			static fn ( object $type ): bool => current_user_can( $type->cap->edit_posts )
		);

		if ( null === $request['id'] ) {
			return (bool) $writes;
		}

		if ( $writes && ! get_post( $request['id'] ) ) {
			return new WP_Error(
				'chisel_item_unknown',
				__( 'No item has this ID.', 'chisel' ),
				array( 'status' => 404 )
			);
		}

		return current_user_can( 'edit_post', $request['id'] );
	}

	/**
	 * `GET /status`.
	 *
	 * @return array<string, mixed>
	 */
	private function status( WP_REST_Request $request ): array {
		$post = null === $request['id'] ? null : get_post( (int) $request['id'] );

		$status = $post ? $this->status->of( $post, Status::POLL ) : $this->status->of_site( Status::POLL );
		$report = $this->public_site->remembered();

		$this->notifier->retry_if_back( '' === $report->error ? (int) $report->built_at : 0 );
		$this->notifier->nudge();

		return $status;
	}

	/**
	 * `POST /confirm-removal`.
	 */
	private function confirm_removal(): WP_REST_Response {
		$this->revisions->confirm_removal();
		$this->tracker->announce( array() );

		do_action( 'chisel_flush' );

		return new WP_REST_Response( $this->status->of_site( Status::POLL ), 202 );
	}

	/**
	 * `POST /publish-without-visits`. The yes holds until visits work again.
	 */
	private function publish_without_visits(): WP_REST_Response|WP_Error {
		if ( VisitState::BLOCKED !== VisitState::get( 'state' ) ) {
			$message = __( 'Nothing blocks Chisel’s visits now.', 'chisel' );

			return new WP_Error( 'chisel_not_blocked', $message, array( 'status' => 409 ) );
		}

		VisitState::set( array( 'allows_direct' => true ) );
		$this->retries->retry_all();
		$this->tracker->announce( array() );
		do_action( 'chisel_flush' );

		return $this->accepted();
	}

	/**
	 * `POST /rebuild`.
	 */
	private function rebuild(): WP_REST_Response {
		$this->revisions->rebuild();
		do_action( 'chisel_flush' );

		return $this->accepted();
	}

	/**
	 * `POST /retry`.
	 */
	private function retry( WP_REST_Request $request ): WP_REST_Response|WP_Error {
		$this->retries->retry_all();

		if ( $this->notifier->retry( $request['target'] ) ) {
			return $this->accepted();
		}

		return new WP_Error(
			'chisel_target_unknown',
			__(
				'No build can be started, because no target is active. An administrator can add or resume one on the Chisel screen.',
				'chisel'
			),
			array( 'status' => 404 )
		);
	}

	/**
	 * The reply to a request for work, which must not wait for the public site.
	 */
	private function accepted(): WP_REST_Response {
		return new WP_REST_Response( $this->status->of_site( Status::REMEMBERED ), 202 );
	}
}

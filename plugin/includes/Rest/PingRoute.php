<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Results\FailureText;
use Chisel\Settings\Settings;
use Chisel\Targets\Kind;
use Chisel\Targets\Targets;
use Chisel\Visits\TrialVisit;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\Visits;
use Chisel\Webhooks\Event;
use Chisel\Webhooks\Queue;
use Chisel\Webhooks\Sender;
use WP_REST_Request;
use WP_REST_Response;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `GET /ping`, which tells `chisel doctor` the plugin's version, how far it is set up, and whether
 * the caller has its secret.
 *
 * The route is open even when the API is private, so that a missing plugin can be told from a wrong
 * password.
 */
final class PingRoute {

	/** Seconds that a server has to take a test. */
	private const TEST_TIMEOUT = 5;

	public function __construct(
		private readonly Settings $settings,
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Sender $sender,
		private readonly VisitPolicy $policy,
		private readonly Visits $visits,
		private readonly TrialVisit $trial
	) {}

	public function register(): void {
		add_action( 'rest_api_init', $this->add_route( ... ) );
	}

	private function add_route(): void {
		register_rest_route(
			'chisel/v1',
			'/ping',
			array(
				'methods'             => 'GET',
				'callback'            => $this->answer( ... ),
				'permission_callback' => '__return_true',
				'args'                => array(
					'proof' => array(
						'description' => __(
							'The HMAC-SHA256 of “chisel-doctor” under the whole secret, in hex.',
							'chisel'
						),
						'type'        => 'string',
						'default'     => '',
					),
					'test'  => array(
						'description' => __(
							'Asks for test deliveries and a test visit: the Unix time, a dot, and the like HMAC of “chisel-test.” and that time.',
							'chisel'
						),
						'type'        => 'string',
						'default'     => '',
					),
				),
			)
		);
	}

	private function answer( WP_REST_Request $request ): WP_REST_Response {
		$signatures = new Signatures( $this->settings );
		$may_test   = $signatures->is_fresh( 'chisel-test', (string) $request['test'] );
		$reply      = array(
			'version'       => VERSION,
			'secretMatches' => $signatures->is_valid( 'chisel-doctor', (string) $request['proof'] ),
			'siteUrl'       => $this->settings->site_url(),
			'targets'       => $this->targets( $may_test ),
			'visits'        => $this->visits( $may_test ),
		);

		return new WP_REST_Response( $reply, 200, array( 'Cache-Control' => 'no-store' ) );
	}

	/**
	 * Says whether visits are needed, and what stands in their way. Only a caller who has the secret causes any.
	 *
	 * @return array<string, mixed>
	 */
	private function visits( bool $may_test ): array {
		$failure = $may_test ? $this->trial->run() : $this->visits->obstacle();

		return array(
			'needed'   => $this->policy->is_on(),
			'tested'   => $may_test,
			'direct'   => $this->visits->may_render_directly(),
			'obstacle' => '' === $failure ? null : FailureText::of( $failure ),
		);
	}

	/**
	 * Says how each target stands. Names and errors are only for a caller who has the secret.
	 *
	 * @return list<array<string, mixed>>
	 */
	private function targets( bool $may_test ): array {
		$paused  = $this->targets->paused();
		$queued  = $this->queue->all();
		$targets = array();

		foreach ( $this->targets->all() as $id => $target ) {
			$error  = isset( $queued[ $id ] ) && $queued[ $id ]->has_failed() ? $queued[ $id ]->error : '';
			$tested = $may_test && Kind::Chisel === $target->kind && ! isset( $paused[ $id ] );

			// Only a Chisel server is tested, since a test of any other kind starts a real build.
			if ( $tested ) {
				$error = $this->sender->send( $target, Event::test(), self::TEST_TIMEOUT )->error;
			}

			$targets[] = array(
				'kind'   => $target->kind->value,
				'paused' => isset( $paused[ $id ] ),
				'failed' => '' !== $error,
			) + ( $may_test ? array( 'label' => $target->label() ) + compact( 'error', 'tested' ) : array() );
		}

		return $targets;
	}
}

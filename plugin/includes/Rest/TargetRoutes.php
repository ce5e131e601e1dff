<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\Environment;
use Chisel\Settings\InvalidSettings;
use Chisel\Status\Progress;
use Chisel\Targets\Target;
use Chisel\Targets\TargetForm;
use Chisel\Targets\Targets;
use Chisel\Webhooks\Event;
use Chisel\Webhooks\Log;
use Chisel\Webhooks\Notifier;
use Chisel\Webhooks\Queue;
use Chisel\Webhooks\Sender;
use WP_Error;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Registers `/settings/targets` and `/deliveries`.
 */
final class TargetRoutes {

	public function __construct(
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Log $log,
		private readonly Sender $sender,
		private readonly Notifier $notifier,
	) {}

	public function register(): void {
		add_action(
			'rest_api_init',
			function (): void {
				$one = '/settings/targets/(?P<id>[a-z0-9]+)';

				AdminRoute::add( 'GET', '/settings/targets', $this->list( ... ) );
				AdminRoute::add( 'POST', '/settings/targets', $this->save( ... ) );
				AdminRoute::add( 'POST', $one, $this->with_target( $this->save( ... ) ) );
				AdminRoute::add( 'DELETE', $one, $this->with_target( $this->remove( ... ) ) );
				AdminRoute::add( 'POST', "$one/test", $this->with_target( $this->test( ... ) ) );
				AdminRoute::add( 'POST', '/settings/resume-targets', $this->resume_all( ... ) );
				AdminRoute::add( 'GET', '/deliveries', $this->deliveries( ... ) );
			}
		);
	}

	/**
	 * The targets, without their credentials.
	 *
	 * @return list<array<string, mixed>>
	 */
	public function list(): array {
		$targets = array_values( $this->targets->all() );

		$paused = $this->targets->paused();

		return array_map(
			static fn ( Target $target ): array => $target->describe() + array(
				'paused' => isset( $paused[ $target->id ] ),
			),
			$targets
		);
	}

	/**
	 * Resumes the targets that this installation inherited, and tells them of what they have missed.
	 *
	 * @return list<array<string, mixed>>
	 */
	public function resume_all(): array {
		$paused = $this->targets->paused();

		$this->targets->resume();

		foreach ( $paused as $target ) {
			$this->notifier->retry( $target->id );
		}

		return $this->list();
	}

	/**
	 * What is waiting, and the latest attempts.
	 *
	 * @return array<string, mixed>
	 */
	public function deliveries(): array {
		$targets = $this->targets->active();
		$queue   = array();

		foreach ( array_intersect_key( $this->queue->all(), $targets ) as $id => $delivery ) {
			$queue[] = array(
				'target' => $id,
				'state'  => $delivery->has_failed() ? 'failed' : 'queued',
				'reason' => Progress::explain( $targets[ $id ], $delivery ),
				'retry'  => '' !== $delivery->error,
			);
		}

		$attempts = array_map(
			static fn ( array $attempt ): array => array( 'time' => gmdate( 'c', (int) $attempt['time'] ) ) + $attempt,
			$this->log->attempts()
		);

		return compact( 'queue', 'attempts' );
	}

	/**
	 * Adds or edits a target.
	 *
	 * @return array<string, mixed>
	 * @throws InvalidSettings When a field is wrong.
	 */
	private function save( WP_REST_Request $request, ?Target $existing = null ): array {
		self::refuse_locked( $existing );

		$target    = TargetForm::read( $request->get_params(), $existing );
		$url       = $target->fields['url'];
		$objection = $url === $existing?->fields['url'] ? null : AdminRoute::objection_to( $url );

		if ( $objection ) {
			throw new InvalidSettings( array( 'url' => $objection ) );
		}

		$this->targets->save( $target );
		$this->resume( $target, $target->interval !== $existing?->interval );

		return $target->describe();
	}

	/**
	 * Removes a target, and what was waiting for it.
	 *
	 * @return array<string, bool>
	 */
	private function remove( WP_REST_Request $request, Target $target ): array {
		self::refuse_locked( $target );

		$this->targets->remove( $target->id );
		$this->queue->remove( $target->id );

		return array( 'deleted' => true );
	}

	/**
	 * Sends a test, and waits for the reply.
	 *
	 * @return array<string, mixed>|WP_Error
	 */
	private function test( WP_REST_Request $request, Target $target ): array|WP_Error {
		if ( isset( $this->targets->paused()[ $target->id ] ) ) {
			return new WP_Error(
				'chisel_target_paused',
				__( 'This target is paused, and a test would start a build of the site that it belongs to.', 'chisel' ),
				array( 'status' => 409 )
			);
		}

		$outcome = $this->sender->send( $target, Event::test() );

		return array(
			'status' => $outcome->status,
			'error'  => $outcome->error,
		);
	}

	/**
	 * Tries a failed delivery again, since an edit is usually its cure, and gives a waiting one its new time.
	 */
	private function resume( Target $target, bool $has_new_interval ): void {
		$delivery = $this->queue->all()[ $target->id ] ?? null;

		if ( $delivery && ( $has_new_interval || '' !== $delivery->error ) ) {
			$this->notifier->retry( $target->id );
		}
	}

	/**
	 * Wraps a handler so that it gets the target that the path names.
	 *
	 * @param callable(WP_REST_Request, Target): mixed $handler The handler.
	 * @return callable(WP_REST_Request): mixed
	 */
	private function with_target( callable $handler ): callable {
		return function ( WP_REST_Request $request ) use ( $handler ): mixed {
			$target = $this->targets->find( $request->get_url_params()['id'] );

			if ( $target ) {
				return $handler( $request, $target );
			}

			return new WP_Error(
				'chisel_target_unknown',
				__( 'This target no longer exists. Reload the page.', 'chisel' ),
				array( 'status' => 404 )
			);
		};
	}

	/**
	 * Refuses to change a target that the server defines.
	 *
	 * @throws InvalidSettings When it is locked.
	 */
	private static function refuse_locked( ?Target $target ): void {
		if ( $target?->locked_by ) {
			throw new InvalidSettings( array( 'url' => Environment::locked_message( $target->locked_by ) ) );
		}
	}
}

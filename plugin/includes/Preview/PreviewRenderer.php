<?php

declare(strict_types=1);

namespace Chisel\Preview;

use Chisel\Items\ItemRenderer;
use Chisel\Support\ErrorLog;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Visits\Visit;
use Chisel\Visits\VisitLock;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\VisitReply;
use Chisel\Visits\VisitRequests;
use Chisel\Visits\VisitState;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Renders the Item that a preview shows, by a visit where the live page would be visited.
 */
final class PreviewRenderer {

	/** Seconds that a preview waits while another request makes visits. */
	private const PATIENCE = 5;

	public function __construct(
		private readonly ItemRenderer $items,
		private readonly UnsavedEdits $edits,
		private readonly AnonymousRequest $anonymous,
		private readonly VisitPolicy $policy,
		private readonly VisitRequests $requests,
		private readonly VisitLock $lock
	) {}

	/**
	 * @param WP_Post $post The item as it is saved.
	 * @param int     $user Whose unsaved edits to show; 0 for none.
	 * @return array<string, mixed>
	 */
	public function render( WP_Post $post, int $user ): array {
		$record = $this->anonymous->run( fn (): ?array => $this->visit( $post, $user ) );

		if ( isset( $record['item'] ) ) {
			return $record['item'] + array( 'stylesheetText' => (object) $record['stylesheets'] );
		}

		// An editor may see their own work, also where a visitor could not. The sidebar says what visitors get.
		$edits = $user ? $this->edits->of( $post, $user ) : new Edits();

		return $edits->over( $post, $this->items->render( ... ) );
	}

	/**
	 * @return array<string, mixed>|null What a visit recorded; null when none was made, or it failed.
	 */
	private function visit( WP_Post $post, int $user ): ?array {
		if ( VisitState::is_down() || ! $this->policy->visits( $post ) ) {
			return null;
		}

		$reply = VisitReply::failed( 'timeout' );

		$this->lock->run(
			self::PATIENCE,
			function () use ( $post, $user, &$reply ): void {
				$reply = $this->requests->send( array( Visit::preview( $post->ID, $user ) ) )[0];
			}
		);

		$failure = $reply->verdict()->failure();

		if ( '' !== $failure ) {
			ErrorLog::write( "Chisel previews item $post->ID without plugins' styles. Its visit failed: $failure." );
		}

		return $reply->is_shown() ? $reply->record : null;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Settings\Settings;
use Chisel\Tracing\Dependency;
use WP_Comment;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to approved comments, which their item shows, and which a block in any item can list.
 */
final class CommentWatcher {

	public function __construct( private readonly ChangeTracker $tracker, private readonly Settings $settings ) {}

	public function register(): void {
		// Every write ends with this action, also the eraser of personal data, which fires no other.
		add_action( 'clean_comment_cache', $this->saved( ... ) );
		add_action( 'transition_comment_status', $this->moved( ... ), 10, 3 );
	}

	private function saved( mixed $id ): void {
		$comment = get_comment( (int) $id );

		if ( $comment instanceof WP_Comment && '1' === $comment->comment_approved ) {
			$this->note( $comment );
		}
	}

	private function moved( mixed $status, mixed $old_status, mixed $comment ): void {
		if ( $comment instanceof WP_Comment && in_array( 'approved', array( $status, $old_status ), true ) ) {
			$this->note( $comment );
		}
	}

	private function note( WP_Comment $comment ): void {
		// Notes are editors' remarks on blocks.
		if ( 'note' !== $comment->comment_type && is_post_publicly_viewable( (int) $comment->comment_post_ID ) ) {
			$pending = $this->tracker->pending();

			$pending->alter( Dependency::COMMENTS );

			if ( $this->settings->get( 'comments' ) ) {
				$pending->commented[ (int) $comment->comment_post_ID ] = true;
			}
		}
	}
}

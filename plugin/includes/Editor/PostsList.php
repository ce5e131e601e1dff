<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Settings\Settings;
use Chisel\Status\Status;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Marks published items that the public site does not show as saved, where WordPress says "Draft".
 */
final class PostsList {

	public function __construct(
		private readonly Settings $settings,
		private readonly Status $status,
	) {}

	/**
	 * Adds the hooks, only for the list and its Quick Edit: menus show the same states.
	 */
	public function register(): void {
		$add_mark = fn () => add_filter( 'display_post_states', $this->mark( ... ), 10, 2 );

		add_action( 'load-edit.php', $add_mark );
		add_action( 'wp_ajax_inline-save', $add_mark, 0 );
	}

	/**
	 * Adds the mark to an item's states.
	 *
	 * @param array<string, string> $states What WordPress prints after the title, as HTML.
	 * @return array<string, string>
	 */
	private function mark( array $states, mixed $post = null ): array {
		if ( ! $post instanceof WP_Post || '' === $this->settings->site_url() ) {
			return $states;
		}

		$status = $this->status->of( $post, Status::POLL );
		$state  = $status['state'];
		$label  = match ( 'unpublished' === $state ? $status['result'] ?? null : $state ) {
			'withheld' => __( 'Withheld from the public site', 'chisel' ),
			'redirect' => __( 'Redirects to another address', 'chisel' ),
			'stays' => __( 'Stays in WordPress', 'chisel' ),
			'queued', 'building' => __( 'Not live yet', 'chisel' ),
			'failed' => __( 'Not live: the update failed', 'chisel' ),
			default => isset( $status['leaving'] ) ? __( 'Still on the public site', 'chisel' ) : null,
		};

		if ( null !== $label ) {
			$states['chisel'] = sprintf(
				'<span class="chisel-mark"%s><span class="chisel-dot" data-state="%s"></span> <span class="chisel-state">%s</span></span>',
				// The toolbar's script asks again about the marks that can change.
				isset( $status['result'] ) && 'unpublished' === $state ? '' : " data-id=\"$post->ID\"",
				esc_attr( $state ),
				esc_html( $label )
			);
		}

		return $states;
	}
}

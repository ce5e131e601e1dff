<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Admin\Screen;
use Chisel\Preview\Links;
use Chisel\Results\StaysInWordPress;
use Chisel\Settings\Capability;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Status\Status;
use Chisel\Support\Scripts;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Shows Chisel's panels beside an item that is being edited: as a sidebar in the block editor, and as a meta box
 * in the classic editor.
 */
final class Panels {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly Settings $settings,
		private readonly Visibility $visibility,
		private readonly Status $status,
		private readonly Links $links,
	) {}

	public function register(): void {
		add_action( 'enqueue_block_editor_assets', $this->enqueue_sidebar( ... ) );
		add_action( 'add_meta_boxes', $this->add_box( ... ) );
		add_action( 'post_submitbox_misc_actions', $this->print_publish_box_row( ... ) );
	}

	private function enqueue_sidebar(): void {
		$post = 'post' === get_current_screen()?->base ? get_post() : null;

		if ( $post && $this->has_panels( $post->post_type ) ) {
			$this->scripts->enqueue( 'sidebar', $this->data( $post ) );
		}
	}

	private function add_box( mixed $type ): void {
		if ( ! $this->has_panels( $type ) ) {
			return;
		}

		add_meta_box(
			'chisel-box',
			__( 'Chisel', 'chisel' ),
			$this->print_box( ... ),
			null,
			'side',
			'default',
			// The block editor leaves out a box with this flag.
			array( '__back_compat_meta_box' => true )
		);
	}

	/**
	 * Prints the empty box, and loads the script that fills it.
	 */
	private function print_box( WP_Post $post ): void {
		$stays = StaysInWordPress::applies_to( $post );

		$this->scripts->enqueue( 'classic', $this->data( $post ) + compact( 'stays' ) );
		StaysInWordPress::print_nonce_field( $post );

		printf(
			'<div id="chisel-panels"><p class="hide-if-js">%s</p></div>',
			esc_html__( 'This box needs JavaScript.', 'chisel' )
		);
	}

	/**
	 * Prints a place for the item's state in the Publish box, since Chisel's own box may be closed or far down.
	 */
	private function print_publish_box_row( mixed $post ): void {
		if ( $post instanceof WP_Post && $this->has_panels( $post->post_type ) ) {
			echo '<div id="chisel-publish-row"></div>';
		}
	}

	private function has_panels( mixed $type ): bool {
		return in_array( $type, $this->visibility->types(), true );
	}

	/**
	 * Gives the data that `panels/data.ts` describes.
	 *
	 * @return array<string, mixed>
	 */
	private function data( WP_Post $post ): array {
		return array(
			'id'          => $post->ID,
			'status'      => $this->status->of( $post, Status::REMEMBERED ),
			'connected'   => '' !== $this->settings->site_url(),
			'canRebuild'  => current_user_can( Capability::REBUILD ),
			'settingsUrl' => current_user_can( 'manage_options' ) ? Screen::url() : null,
			'preview'     => $this->links->describe( $post ),
		);
	}
}

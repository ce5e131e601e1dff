<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Admin\Screen;
use Chisel\Preview\Links;
use Chisel\Settings\Capability;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Status\Status;
use Chisel\Support\Scripts;

defined( 'ABSPATH' ) || exit;

/**
 * Loads the sidebar when an item of the public site is edited.
 */
final class Sidebar {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly Settings $settings,
		private readonly Visibility $visibility,
		private readonly Status $status,
		private readonly Links $links,
	) {}

	public function register(): void {
		add_action( 'enqueue_block_editor_assets', $this->enqueue( ... ) );
	}

	/**
	 * Loads the script with what `sidebar/data.ts` describes.
	 */
	private function enqueue(): void {
		$post = 'post' === get_current_screen()?->base ? get_post() : null;

		if ( ! $post || ! in_array( $post->post_type, $this->visibility->types(), true ) ) {
			return;
		}

		$this->scripts->enqueue(
			'sidebar',
			array(
				'id'          => $post->ID,
				'status'      => $this->status->of( $post, Status::REMEMBERED ),
				'connected'   => '' !== $this->settings->site_url(),
				'canRebuild'  => current_user_can( Capability::REBUILD ),
				'settingsUrl' => current_user_can( 'manage_options' ) ? Screen::url() : null,
				'preview'     => $this->links->describe( $post ),
			)
		);
	}
}

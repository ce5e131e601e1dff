<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Settings\Capability;
use Chisel\Status\Status;
use Chisel\Support\Scripts;
use WP_Admin_Bar;

defined( 'ABSPATH' ) || exit;

/**
 * Shows the site's state on every admin screen, as a Rebuild button for those who may press it.
 */
final class Toolbar {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly Status $status,
	) {}

	public function register(): void {
		add_action( 'admin_enqueue_scripts', $this->enqueue( ... ) );
		add_action( 'admin_bar_menu', $this->add_node( ... ), 90 );
	}

	/**
	 * Whether this screen and this user get the entry. A network's screens belong to no one site.
	 */
	private function is_shown(): bool {
		return is_blog_admin() && ( current_user_can( 'edit_posts' ) || current_user_can( Capability::REBUILD ) );
	}

	/**
	 * Loads the script, with the state to start from.
	 */
	private function enqueue(): void {
		if ( $this->is_shown() ) {
			$this->scripts->enqueue( 'toolbar', array( 'status' => $this->status->of_site( Status::REMEMBERED ) ) );
		}
	}

	/**
	 * Adds the entry, which the script fills in.
	 */
	private function add_node( WP_Admin_Bar $bar ): void {
		if ( ! $this->is_shown() ) {
			return;
		}

		$can_rebuild = current_user_can( Capability::REBUILD );

		$bar->add_node(
			array(
				'id'    => 'chisel',
				'href'  => $can_rebuild ? '#' : '',
				'title' => sprintf(
					'<span class="chisel-dot"></span>%s <span class="chisel-state"></span>',
					$can_rebuild ? esc_html__( 'Rebuild', 'chisel' ) : ''
				),
			)
		);
	}
}

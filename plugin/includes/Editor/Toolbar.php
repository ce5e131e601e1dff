<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Admin\Screen;
use Chisel\Settings\Capability;
use Chisel\Status\Status;
use Chisel\Support\Scripts;
use WP_Admin_Bar;

defined( 'ABSPATH' ) || exit;

/**
 * Shows the site's state on every admin screen. Its menu gives the reason, and what the user may do about it.
 */
final class Toolbar {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly Status $status,
	) {}

	public function register(): void {
		add_action( 'admin_enqueue_scripts', $this->enqueue( ... ) );
		add_action( 'admin_bar_menu', $this->add_menu( ... ), 90 );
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
	 * Adds the menu. The script fills in the state and the reason.
	 */
	private function add_menu( WP_Admin_Bar $bar ): void {
		if ( ! $this->is_shown() ) {
			return;
		}

		$bar->add_node(
			array(
				'id'    => 'chisel',
				'href'  => '#',
				'title' => '<span class="chisel-dot"></span><span class="chisel-state"></span>',
			)
		);
		$bar->add_node(
			array(
				'parent' => 'chisel',
				'id'     => 'chisel-state',
				'title'  => '<span class="chisel-state"></span>',
			)
		);
		$bar->add_node(
			array(
				'parent' => 'chisel',
				'id'     => 'chisel-reason',
				'meta'   => array( 'tabindex' => 0 ),
			)
		);

		$this->add_actions( $bar );
	}

	/**
	 * Adds the items that the user may use. WordPress prints no empty group.
	 */
	private function add_actions( WP_Admin_Bar $bar ): void {
		$bar->add_group(
			array(
				'parent' => 'chisel',
				'id'     => 'chisel-actions',
			)
		);

		if ( current_user_can( 'manage_options' ) ) {
			$bar->add_node(
				array(
					'parent' => 'chisel-actions',
					'id'     => 'chisel-screen',
					'href'   => Screen::url(),
					'title'  => esc_html__( 'Open the Chisel screen', 'chisel' ),
				)
			);
		}

		if ( current_user_can( Capability::REBUILD ) ) {
			$bar->add_node(
				array(
					'parent' => 'chisel-actions',
					'id'     => 'chisel-rebuild',
					'href'   => '#',
					'title'  => esc_html__( 'Rebuild the whole site', 'chisel' )
						. ' <span class="chisel-outcome"></span>',
				)
			);
		}
	}
}

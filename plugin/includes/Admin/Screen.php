<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Rest\ResultsRoute;
use Chisel\Rest\SettingsRoutes;
use Chisel\Rest\TargetRoutes;
use Chisel\Settings\Capability;
use Chisel\Status\Status;
use Chisel\Support\Scripts;
use WP_Block_Type_Registry;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Adds the Chisel admin screen, and gives its script the data for the first paint.
 */
final class Screen {

	private const SLUG = 'chisel';

	public function __construct(
		private readonly Scripts $scripts,
		private readonly SettingsRoutes $settings_routes,
		private readonly TargetRoutes $target_routes,
		private readonly ResultsRoute $results_route,
		private readonly Status $status,
	) {}

	/**
	 * The screen's address.
	 */
	public static function url(): string {
		return admin_url( 'admin.php?page=' . self::SLUG );
	}

	public static function is_current(): bool {
		return 'toplevel_page_' . self::SLUG === ( $GLOBALS['hook_suffix'] ?? '' );
	}

	public function register(): void {
		add_action( 'admin_menu', $this->add_page( ... ) );
		add_action( 'admin_enqueue_scripts', $this->enqueue( ... ) );
		add_filter( 'plugin_action_links_' . plugin_basename( FILE ), self::add_link( ... ) );
	}

	/**
	 * Adds the menu entry.
	 */
	private function add_page(): void {
		add_menu_page(
			__( 'Chisel', 'chisel' ),
			__( 'Chisel', 'chisel' ),
			'manage_options',
			self::SLUG,
			self::render( ... ),
			'dashicons-hammer',
			81
		);
	}

	/**
	 * Links to the screen from the list of plugins.
	 *
	 * @param array<string> $links The plugin's links.
	 * @return array<string>
	 */
	private static function add_link( array $links ): array {
		$link = sprintf( '<a href="%s">%s</a>', esc_url( self::url() ), esc_html__( 'Settings', 'chisel' ) );

		return current_user_can( 'manage_options' ) ? array( 'settings' => $link ) + $links : $links;
	}

	/**
	 * Prints the empty screen that the script fills.
	 */
	private static function render(): void {
		printf(
			'<div class="wrap chisel-admin"><h1>%s</h1><hr class="wp-header-end"><div id="chisel-admin"><p class="hide-if-js">%s</p></div></div>',
			esc_html__( 'Chisel', 'chisel' ),
			esc_html__( 'This screen needs JavaScript.', 'chisel' )
		);
	}

	/**
	 * Loads the script, on this screen only.
	 */
	private function enqueue( mixed $page ): void {
		if ( 'toplevel_page_' . self::SLUG !== $page ) {
			return;
		}

		$this->scripts->enqueue(
			'admin',
			array(
				'settings'      => $this->settings_routes->read(),
				'targets'       => $this->target_routes->list(),
				'deliveries'    => $this->target_routes->deliveries(),
				'results'       => $this->results_route->empty(),
				'status'        => $this->status->of_site( Status::REMEMBERED ),
				'canRebuild'    => current_user_can( Capability::REBUILD ),
				'wordpressUrl'  => site_url(),
				'user'          => wp_get_current_user()->user_login,
				'profileUrl'    => admin_url( 'profile.php#application-passwords-section' ),
				'siteHealthUrl' => admin_url( 'site-health.php' ),
				'postTypes'     => self::post_types(),
				'blocks'        => self::blocks(),
			)
		);
	}

	/**
	 * The post types that could be public.
	 *
	 * @return list<array{name: string, label: string}>
	 */
	private static function post_types(): array {
		$choices = array();

		foreach ( get_post_types( array(), 'objects' ) as $type ) {
			if ( 'attachment' !== $type->name && is_post_type_viewable( $type ) ) {
				$choices[] = self::choice( $type->name, $type->label );
			}
		}

		return $choices;
	}

	/**
	 * The blocks that the inserter could offer. A child block comes with its parent.
	 *
	 * @return list<array{name: string, label: string}>
	 */
	private static function blocks(): array {
		$choices = array();

		foreach ( WP_Block_Type_Registry::get_instance()->get_all_registered() as $block ) {
			if ( ! $block->parent && ! $block->ancestor && false !== ( $block->supports['inserter'] ?? true ) ) {
				$choices[] = self::choice( $block->name, (string) $block->title );
			}
		}

		return $choices;
	}

	/**
	 * One checkbox.
	 *
	 * @param string $label Its label, if it has one.
	 * @return array{name: string, label: string}
	 */
	private static function choice( string $name, string $label ): array {
		return array(
			'name'  => $name,
			'label' => '' === $label ? $name : $label,
		);
	}
}

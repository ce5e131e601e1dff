<?php

declare(strict_types=1);

namespace Chisel\Install;

use Chisel\Revisions\Revisions;
use Chisel\Revisions\Setup;
use Chisel\Revisions\Tables;
use Chisel\Settings\Capability;
use Chisel\Settings\Settings;
use Chisel\Support\ErrorLog;
use Chisel\Targets\Targets;
use Chisel\Visits\VisitState;
use RuntimeException;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Sets each site up: its secret, the capability and the tables.
 *
 * It goes by stored versions, because the activation hook does not run for an update, or for each
 * site of a network.
 */
final class Installer {

	private const OPTION  = 'chisel_installed';
	private const VERSION = 2;

	public function __construct(
		private readonly Settings $settings,
		private readonly Targets $targets,
		private readonly Revisions $revisions,
	) {}

	public function register(): void {
		register_activation_hook( FILE, $this->activate( ... ) );

		// The capability must be granted before WordPress works out what the current user can do.
		add_action( 'setup_theme', $this->install_settings( ... ) );
		// The tables can be filled only once every post type is registered.
		add_action( 'wp_loaded', $this->install_tables( ... ) );
		add_filter( 'wpmu_drop_tables', self::add_tables_to_drop( ... ) );
	}

	/**
	 * Installs, or has everything rendered again, because no change was noted while the plugin was off.
	 */
	private function activate( mixed $network_wide = false ): void {
		$all = array(
			'fields' => 'ids',
			'number' => 0,
		);

		foreach ( $network_wide ? get_sites( $all ) : array() as $site ) {
			if ( get_current_blog_id() !== $site ) {
				delete_blog_option( $site, Setup::OPTION );
			}
		}

		if ( $this->revisions->setup->is_installed() ) {
			$this->revisions->rebuild();
		} else {
			$this->install_tables();
		}

		$this->install_settings();
	}

	private function install_settings(): void {
		$installed = (int) get_option( self::OPTION );

		if ( $installed >= self::VERSION || ! is_blog_installed() ) {
			return;
		}

		if ( 0 === $installed ) {
			$this->settings->secret();
			$this->targets->install();

			foreach ( array( 'administrator', 'editor' ) as $role ) {
				get_role( $role )?->add_cap( Capability::REBUILD );
			}
		}

		// Version 1 published a site that turns visitors away without asking, and an update must not stop that.
		$this->settings->update( 1 === $installed ? array( 'when_closed' => 'publish' ) : array() );

		VisitState::install();
		update_option( self::OPTION, self::VERSION, true );
	}

	private function install_tables(): void {
		try {
			if ( ! wp_installing() ) {
				$this->revisions->install();
			}
		} catch ( RuntimeException $error ) {
			// The routes will report the failure. The rest of WordPress must go on working.
			ErrorLog::write( $error->getMessage() );
		}
	}

	/**
	 * Has the plugin's tables dropped with a site that is being deleted.
	 *
	 * @param array<string> $tables The site's other tables.
	 * @return array<string>
	 */
	private static function add_tables_to_drop( array $tables ): array {
		return array_merge( $tables, Tables::names() );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Install;

use Chisel\Changes\ChangeTracker;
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
		private readonly ChangeTracker $tracker,
	) {}

	public function register(): void {
		register_activation_hook( FILE, $this->activate( ... ) );

		// The capability must be granted before WordPress works out what the current user can do.
		add_action( 'setup_theme', $this->install_settings( ... ) );
		// The tables can be filled only once every post type is registered.
		add_action( 'wp_loaded', $this->install_tables( ... ) );
		add_action( 'wp_loaded', $this->targets->adopt_new( ... ) );
		add_filter( 'upgrader_pre_install', self::load_all_classes( ... ) );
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
		// Its sites have no view for comments.
		$this->settings->update( 1 === $installed ? array( 'when_closed' => 'publish' ) : array( 'comments' => true ) );

		VisitState::install();

		// Version 1 made no visits, so a site on which they are blocked goes on as it was.
		VisitState::set( array( 'allows_direct' => 1 === $installed ) );
		update_option( self::OPTION, self::VERSION, true );
	}

	private function install_tables(): void {
		$setup = $this->revisions->setup;

		if ( wp_installing() || $setup->is_installed() ) {
			return;
		}

		$is_migration = null !== $setup->version();

		try {
			$this->revisions->install();

			// Every item has a new revision, which the public site must be told to read.
			if ( $is_migration ) {
				$this->tracker->announce( array() );
			}
		} catch ( RuntimeException $error ) {
			// The routes will report the failure. The rest of WordPress must go on working.
			ErrorLog::write( $error->getMessage() );
		}
	}

	/**
	 * Loads every class before an update replaces the files, because this version runs on to the end of that request.
	 */
	private static function load_all_classes( mixed $response ): mixed {
		$folder = dirname( FILE ) . '/includes';

		// These two files are for 0.1.0 alone.
		$stand_ins = array( "$folder/Changes/Pending.php", "$folder/Content/Trace.php" );
		$files     = array( ...glob( "$folder/*/*.php" ) ?: array(), ...glob( "$folder/*/*/*.php" ) ?: array() );

		foreach ( array_diff( $files, $stand_ins ) as $file ) {
			class_exists( 'Chisel' . strtr( substr( $file, strlen( $folder ), -strlen( '.php' ) ), '/', '\\' ) );
		}

		return $response;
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

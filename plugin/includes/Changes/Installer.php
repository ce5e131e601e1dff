<?php
/**
 * Sets a site up.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use RuntimeException;

use const Chisel\FILE;

/**
 * Each site of a network sets itself up on its first request.
 */
final class Installer {

	public function __construct( private readonly Revisions $revisions ) {}

	public function register(): void {
		add_action( 'wp_loaded', $this->install( ... ) );
		add_filter( 'wpmu_drop_tables', $this->tables_of_site( ... ) );
		register_activation_hook( FILE, $this->activate( ... ) );
	}

	private function install(): void {
		try {
			if ( ! wp_installing() ) {
				$this->revisions->install();
			}
		} catch ( RuntimeException $error ) {
			// The routes will say so. The rest of WordPress must go on working.
			error_log( $error->getMessage() ); // phpcs:ignore WordPress.PHP.DevelopmentFunctions
		}
	}

	/**
	 * Nothing was watched while the plugin was off.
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
			$this->install();
		}
	}

	/**
	 * @param array<string> $tables Those that go with the current site, which is being deleted.
	 * @return array<string>
	 */
	private function tables_of_site( array $tables ): array {
		return array_merge( $tables, array( ItemTable::name(), UsesTable::name() ) );
	}
}

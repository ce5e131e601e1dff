<?php

declare(strict_types=1);

namespace Chisel\Install;

use Chisel\Settings\Capability;

defined( 'ABSPATH' ) || exit;

// No API finds things by prefix, and the sniff predates %i.
// phpcs:disable WordPress.DB.DirectDatabaseQuery, WordPress.DB.PreparedSQLPlaceholders

/**
 * Removes all that the plugin stored.
 *
 * It finds the data by its prefix, and deletes it through the APIs that also clear caches.
 */
final class Uninstaller {

	private const PREFIX = 'chisel_';

	/**
	 * Cleans every site.
	 */
	public function run(): void {
		global $wpdb;

		if ( ! is_multisite() ) {
			$this->clean_site();
		} else {
			foreach ( $wpdb->get_col( "SELECT blog_id FROM $wpdb->blogs" ) as $id ) {
				switch_to_blog( (int) $id );
				$this->clean_site();
				restore_current_blog();
			}
		}

		$this->delete_meta( 'user', $wpdb->usermeta );
	}

	/**
	 * Cleans the current site.
	 */
	private function clean_site(): void {
		global $wpdb;

		foreach ( array( '', '_transient_', '_transient_timeout_' ) as $kind ) {
			array_map( 'delete_option', $this->names( $wpdb->options, 'option_name', $kind . self::PREFIX ) );
		}

		$this->delete_meta( 'post', $wpdb->postmeta );
		$this->delete_meta( 'term', $wpdb->termmeta );

		foreach ( array_keys( array_merge( ...array_values( _get_cron_array() ) ) ) as $hook ) {
			if ( str_starts_with( (string) $hook, self::PREFIX ) ) {
				wp_unschedule_hook( (string) $hook );
			}
		}

		foreach ( wp_roles()->role_objects as $role ) {
			$role->remove_cap( Capability::REBUILD );
		}

		foreach ( $wpdb->get_col( 'SHOW TABLES' ) as $table ) {
			if ( str_starts_with( $table, $wpdb->prefix . self::PREFIX ) ) {
				$wpdb->query( $wpdb->prepare( 'DROP TABLE IF EXISTS %i', $table ) );
			}
		}
	}

	/**
	 * Deletes the plugin's meta of one kind.
	 *
	 * @param string $type Such as `post`.
	 */
	private function delete_meta( string $type, string $table ): void {
		foreach ( $this->names( $table, 'meta_key', '_' . self::PREFIX ) as $key ) {
			delete_metadata( $type, 0, $key, '', true );
		}
	}

	/**
	 * The values of a column that start with a prefix.
	 *
	 * @return array<string>
	 */
	private function names( string $table, string $column, string $prefix ): array {
		global $wpdb;

		// In LIKE, `_` stands for any character, and SQLite has no default escape. So PHP checks again.
		$names = $wpdb->get_col(
			$wpdb->prepare( 'SELECT DISTINCT %i FROM %i WHERE %i LIKE %s', $column, $table, $column, "$prefix%" )
		);

		return array_filter( $names, static fn ( string $name ): bool => str_starts_with( $name, $prefix ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Support;

/**
 * Undoes a test's writes: by a rollback, or from a copy when the test has committed them, as any
 * change to a table's structure does.
 */
final class DatabaseSnapshot {

	private array $tables = array();

	public function __construct() {
		global $wpdb;

		foreach ( $wpdb->get_col( 'SHOW TABLES' ) as $table ) {
			$this->tables[ $table ] = array(
				$wpdb->get_var( "SHOW CREATE TABLE `$table`", 1 ),
				$wpdb->get_results( "SELECT * FROM `$table`", ARRAY_A ),
			);
		}
	}

	public function begin(): void {
		global $wpdb;

		$wpdb->query( 'START TRANSACTION' );
		$wpdb->query( 'SAVEPOINT test_began' );
	}

	public function restore(): void {
		global $wpdb;

		$suppressed = $wpdb->suppress_errors();
		$committed  = false === $wpdb->query( 'ROLLBACK TO test_began' );
		$wpdb->suppress_errors( $suppressed );
		$wpdb->query( 'ROLLBACK' );

		if ( $committed ) {
			$this->recreate_tables();
		}
	}

	private function recreate_tables(): void {
		global $wpdb;

		foreach ( $wpdb->get_col( 'SHOW TABLES' ) as $table ) {
			$wpdb->query( "DROP TABLE `$table`" );
		}

		foreach ( $this->tables as $table => list( $definition, $rows ) ) {
			$wpdb->query( $definition );

			foreach ( $rows as $row ) {
				$wpdb->insert( $table, $row, '%s' );
			}
		}
	}
}

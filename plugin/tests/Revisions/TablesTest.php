<?php

declare(strict_types=1);

namespace Chisel\Tests\Revisions;

use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Setup;
use Chisel\Revisions\Tables;
use Chisel\Tests\ReadingTestCase;

final class TablesTest extends ReadingTestCase {

	public function test_tables_of_an_older_format_are_migrated_and_cursors_still_hold(): void {
		global $wpdb;

		$kept    = $this->make_post();
		$trashed = $this->make_post();
		$cursor  = $this->sync()['cursor'];

		wp_trash_post( $trashed->ID );
		do_action( 'chisel_flush' );

		$current = $wpdb->get_var( 'SHOW CREATE TABLE ' . ItemTable::name(), 1 );

		$wpdb->query( 'ALTER TABLE ' . ItemTable::name() . ' DROP KEY unrendered, DROP COLUMN rendered' );
		update_option( Setup::OPTION, array( 'version' => Tables::VERSION - 1 ) + get_option( Setup::OPTION ) );

		$delta = $this->sync( $cursor );

		$this->assertFalse( $delta['reset'] );
		$this->assertSame( array( $kept->ID ), array_keys( $delta['items'] ) );
		$this->assertSame( array( $trashed->ID ), $delta['deleted'] );
		$this->assertSame( Tables::VERSION, get_option( Setup::OPTION )['version'] );
		$this->assertEqualsCanonicalizing(
			preg_split( '/,?\n/', $current ),
			preg_split( '/,?\n/', $wpdb->get_var( 'SHOW CREATE TABLE ' . ItemTable::name(), 1 ) )
		);
	}

	public function test_a_migration_that_the_database_refuses_is_not_recorded_as_done(): void {
		global $wpdb;

		$wpdb->query( 'ALTER TABLE ' . ItemTable::name() . ' DROP COLUMN rendered' );
		update_option( Setup::OPTION, array( 'version' => Tables::VERSION - 1 ) + get_option( Setup::OPTION ) );
		add_filter( 'query', fn ( $sql ) => str_starts_with( $sql, 'ALTER' ) ? 'REFUSED' : $sql );

		$this->assertSame( 500, $this->rest( 'GET', 'chisel/v1/changes' )->get_status() );
		$this->assertSame( Tables::VERSION - 1, get_option( Setup::OPTION )['version'] );
	}
}

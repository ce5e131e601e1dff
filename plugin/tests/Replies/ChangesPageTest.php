<?php

declare(strict_types=1);

namespace Chisel\Tests\Replies;

use Chisel\Revisions\Clock;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Setup;
use Chisel\Tests\ReadingTestCase;

final class ChangesPageTest extends ReadingTestCase {

	public function test_pages_neither_skip_nor_repeat_items_that_share_a_revision(): void {
		$ids  = array_map( fn () => $this->make_post()->ID, range( 1, 7 ) );
		$page = array( 'cursor' => '' );
		$seen = array();

		do {
			$page   = $this->changes( $page['cursor'], 3 );
			$seen[] = array( array_column( $page['items'], 'id' ), isset( $page['site'] ) );
		} while ( $page['more'] );

		$this->assertSame( array_chunk( $ids, 3 ), array_column( $seen, 0 ) );
		$this->assertSame( array( true, false, false ), array_column( $seen, 1 ) );
	}

	public function test_an_edit_between_pages_is_not_lost(): void {
		$first = $this->make_post();
		$this->make_post();

		$page = $this->changes( '', 1 );
		$this->update( $first, array( 'post_title' => 'New' ) );

		$this->assertSame( 'New', $this->sync( $page['cursor'] )['items'][ $first->ID ]['title'] );
	}

	public function test_a_page_ends_early_on_size(): void {
		add_shortcode( 'large', fn () => str_repeat( 'x', 3 * MB_IN_BYTES ) );
		array_map( fn () => $this->make_post( array( 'post_content' => '[large]' ) ), range( 1, 4 ) );

		foreach ( array( 'rendering', 'stored' ) as $state ) {
			$page = $this->changes();

			$this->assertSame( array( 3, true ), array( count( $page['items'] ), $page['more'] ), $state );
		}
	}

	public function test_a_sync_with_nothing_changed_takes_two_queries(): void {
		global $wpdb;

		$this->make_post();
		$cursor = $this->sync()['cursor'];

		$this->changes( $cursor );
		$queries = $wpdb->num_queries;
		$page    = $this->changes( $cursor );

		$this->assertSame( 2, $wpdb->num_queries - $queries );
		$this->assertSame( array( $cursor, false, false, array(), array() ), array_values( $page ) );
	}

	public function test_an_unknown_or_future_cursor_starts_again(): void {
		$post = $this->make_post();

		list( $epoch, $head, $stamp ) = explode( '-', $this->sync()['cursor'] );

		$cursors = array(
			'nonsense',
			"abc-$head-$stamp",
			"$epoch-" . ( $head + 1 ) . "-$stamp",
			"$epoch-$head-$stamp-999999-1",
			"$epoch-99999999999999999999-$stamp",
		);

		foreach ( $cursors as $cursor ) {
			$page = $this->changes( $cursor );

			$this->assertSame(
				array( true, $post->ID, true ),
				array( $page['reset'], $page['items'][0]['id'], isset( $page['site'] ) ),
				$cursor
			);
		}
	}

	public function test_a_restored_database_gives_reset_also_after_new_edits(): void {
		global $wpdb;

		$post = $this->make_post();
		$edit = fn ( string $title ) => $this->update(
			$post,
			array( 'post_title' => $title )
		) ?? $this->sync()['cursor'];
		$kept = $edit( 'In the backup' );

		$wpdb->query( 'SAVEPOINT backup' );
		$lost = $edit( 'Lost' );
		$wpdb->query( 'ROLLBACK TO backup' );
		wp_cache_flush();

		$this->assertTrue( $this->changes( $lost )['reset'] );

		array_map( $edit, array( 'One', 'Two' ) );

		$this->assertTrue( $this->changes( $lost )['reset'] );
		$this->assertFalse( $this->changes( $kept )['reset'] );
		$this->assertFalse( ( new Revisions() )->covers( $lost, $post->ID ) );
	}

	public function test_a_cursor_older_than_the_kept_history_still_works(): void {
		$post   = $this->make_post();
		$cursor = $this->sync()['cursor'];

		array_map( fn () => ( new Revisions() )->touch( array( $post->ID ) ), range( 1, 260 ) );
		$delta = $this->sync( $cursor );

		$this->assertSame(
			array( false, array( $post->ID ) ),
			array( $delta['reset'], array_keys( $delta['items'] ) )
		);
	}

	public function test_a_cursor_covers_an_item_until_that_item_changes(): void {
		$revisions = new Revisions();
		$edited    = $this->make_post();
		$other     = $this->make_post();
		$cursor    = $this->sync()['cursor'];

		$this->assertTrue( $revisions->is_current( $cursor ) );

		$this->update( $edited, array( 'post_title' => 'New' ) );
		do_action( 'chisel_flush' );

		$this->assertFalse( $revisions->is_current( $cursor ) );
		$this->assertFalse( $revisions->covers( $cursor, $edited->ID ) );
		$this->assertTrue( $revisions->covers( $cursor, $other->ID ) );
		$this->assertTrue( $revisions->covers( $revisions->cursor(), $edited->ID ) );
	}

	public function test_a_save_that_another_overtakes_is_not_skipped(): void {
		$slow   = $this->make_post();
		$quick  = $this->make_post();
		$cursor = $this->sync()['cursor'];

		// The slow save has chosen its revision. Before it writes, another save ends and a client syncs.
		$overtake = function ( string $query ) use ( &$overtake, &$cursor, $quick ) {
			if ( str_contains( $query, 'SET revision' ) && remove_filter( 'query', $overtake ) ) {
				( new Revisions() )->touch( array( $quick->ID ) );
				$cursor = $this->changes( $cursor )['cursor'];
			}

			return $query;
		};

		add_filter( 'query', $overtake );
		( new Revisions() )->touch( array( $slow->ID ) );

		$this->assertSame( array( $slow->ID ), array_keys( $this->sync( $cursor )['items'] ) );
	}

	public function test_rows_whose_writer_died_before_moving_the_clock_are_still_read(): void {
		$post = $this->make_post();
		$this->sync();

		ItemTable::touch( Clock::read()->head() + 1, array( $post->ID ) );

		$this->assertArrayHasKey( $post->ID, $this->sync()['items'] );
	}

	public function test_a_request_that_loaded_settings_before_they_changed_renders_nothing(): void {
		global $wpdb;

		$post = $this->make_post();
		do_action( 'chisel_flush' );

		$newer = array( 'generation' => 'newer' ) + get_option( Setup::OPTION );
		$wpdb->update(
			$wpdb->options,
			array( 'option_value' => serialize( $newer ) ),
			array( 'option_name' => Setup::OPTION )
		);

		$this->assertSame( 503, $this->rest( 'GET', 'chisel/v1/changes' )->get_status() );
		$this->assertArrayHasKey( $post->ID, $this->sync()['items'] );
	}

	public function test_rebuild_finds_what_no_hook_saw(): void {
		global $wpdb;

		$gone = $this->make_post();
		$new  = $this->make_post( array( 'post_status' => 'draft' ) );

		$delta = $this->delta(
			function () use ( $wpdb ) {
				$wpdb->query( "UPDATE $wpdb->posts SET post_status = IF(post_status = 'draft', 'publish', 'draft')" );
				wp_cache_flush();
				( new Revisions() )->rebuild();
			}
		);

		$this->assertSame(
			array( array( $new->ID ), array( $gone->ID ) ),
			array( array_keys( $delta['items'] ), $delta['deleted'] )
		);
		$this->assertSame( array( array( array(), true ) ), $this->announced );
	}

	public function test_a_failing_database_gives_an_error_and_not_an_empty_site(): void {
		$this->make_post();
		$this->sync();

		add_filter( 'query', fn ( $query ) => str_replace( 'ORDER BY revision', 'ORDER BY missing', $query ) );

		$this->assertSame( 'chisel_read_failed', $this->rest( 'GET', 'chisel/v1/changes' )->get_data()['code'] );
	}

	public function test_a_change_that_cannot_be_written_makes_clients_start_again(): void {
		$post   = $this->make_post();
		$cursor = $this->sync()['cursor'];
		$break  = fn ( $query ) => str_replace( '(id, revision)', '(id, missing)', $query );

		add_filter( 'query', $break );
		$this->update( $post, array( 'post_title' => 'New' ) );
		do_action( 'chisel_flush' );
		remove_filter( 'query', $break );

		$delta = $this->sync( $cursor );

		$this->assertSame( array( true, 'New' ), array( $delta['reset'], $delta['items'][ $post->ID ]['title'] ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Revisions;

use Chisel\Support\Database;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;

/** Tables that are emptied, restored in part, or read from a replica that lags. */
final class DatabaseFaultsTest extends ReadingTestCase {

	private array $posts;

	private array $before;

	protected function setUp(): void {
		parent::setUp();

		$this->posts  = array_map( fn () => $this->make_post(), range( 1, 6 ) );
		$this->before = $this->sync();
	}

	#[TestWith( array( 'sweep' ) )]
	#[TestWith( array( 'rebuild' ) )]
	public function test_posts_that_are_gone_in_bulk_stay_until_an_administrator_confirms( string $occasion ): void {
		$this->empty_posts_but_one();
		$this->act_as( 'administrator' );

		if ( 'sweep' === $occasion ) {
			do_action( 'chisel_sweep' );
		} else {
			$this->rest( 'POST', 'chisel/v1/rebuild' );
		}

		$this->assertEquals( $this->before['items'], $this->sync()['items'] );
		$this->assertSame( 5, $this->changes()['missingPosts'] );
		$this->assertTrue( $this->rest( 'GET', 'chisel/v1/status' )->get_data()['confirmable'] );

		wp_trash_post( $this->posts[0]->ID );

		$delta = $this->sync( $this->before['cursor'] );

		$this->assertSame( array( $this->posts[0]->ID ), $delta['deleted'], 'A withdrawal still goes out.' );
		$this->assertSame( $this->before['site'], $delta['site'] );

		$this->rest( 'POST', 'chisel/v1/confirm-removal' );

		$this->assertCount( 6, $this->sync( $this->before['cursor'] )['deleted'] );
		$this->assertSame( array(), $this->site()['taxonomies'][0]['terms'] );
		$this->assertArrayNotHasKey( 'missingPosts', $this->changes() );
		$this->assertTrue( $this->changes()['removalConfirmed'] );
	}

	public function test_the_guard_ends_by_itself_when_the_posts_are_back(): void {
		global $wpdb;

		$rows = $wpdb->get_results( "SELECT * FROM $wpdb->posts", ARRAY_A );

		$this->empty_posts_but_one();
		do_action( 'chisel_sweep' );
		array_map( fn ( $row ) => $wpdb->replace( $wpdb->posts, $row ), $rows );

		$this->assertEquals( $this->before['items'], $this->sync()['items'] );
		$this->assertArrayNotHasKey( 'missingPosts', $this->changes() );
	}

	public function test_any_number_of_posts_can_be_deleted_by_hand(): void {
		array_map( fn ( $post ) => wp_delete_post( $post->ID, true ), $this->posts );
		update_option( 'blogname', 'In the same request' );

		$this->assertCount( 6, $this->sync( $this->before['cursor'] )['deleted'] );
		$this->assertArrayNotHasKey( 'missingPosts', $this->changes() );
	}

	#[TestWith( array( false ) )]
	#[TestWith( array( true ) )]
	public function test_a_restore_of_only_the_tables_of_wordpress_is_followed( bool $is_saved_first ): void {
		global $wpdb;

		$clock = Database::option( 'chisel_clock' );
		$post  = $this->posts[0];

		$this->update( $post, array( 'post_title' => 'Undone' ) );

		$cursor = $this->sync()['cursor'];

		$wpdb->update( $wpdb->options, array( 'option_value' => $clock ), array( 'option_name' => 'chisel_clock' ) );
		$wpdb->update( $wpdb->posts, array( 'post_title' => $post->post_title ), array( 'ID' => $post->ID ) );

		if ( $is_saved_first ) {
			$this->update( $this->posts[1], array( 'post_title' => 'After' ) );
		}

		$this->assertSame( $post->post_title, $this->sync( $cursor )['items'][ $post->ID ]['title'] );
	}

	public function test_an_emptied_table_of_items_is_filled_again(): void {
		$GLOBALS['wpdb']->query( 'DELETE FROM wp_chisel_items' );

		$this->assertEquals( $this->before['items'], $this->sync()['items'] );
	}

	#[TestWith( array( 'wp_chisel_items', false ) )]
	#[TestWith( array( 'wp_chisel_items|wp_options', true ) )]
	public function test_a_replica_that_lags_makes_a_read_wait( string $tables, bool $has_read ): void {
		global $wpdb;

		$wpdb->query( 'CREATE TEMPORARY TABLE old_wp_chisel_items SELECT * FROM wp_chisel_items' );
		$wpdb->query( 'CREATE TEMPORARY TABLE old_wp_options SELECT * FROM wp_options' );

		wp_trash_post( $this->posts[0]->ID );
		do_action( 'chisel_flush' );

		$since   = $has_read ? $this->sync()['cursor'] : $this->before['cursor'];
		$replica = fn ( $sql ) => preg_replace( "/^(SELECT .*?)\b($tables)\b/s", '$1old_$2', $sql );

		add_filter( 'query', $replica );
		$status = $this->rest( 'GET', 'chisel/v1/changes', compact( 'since' ) )->get_status();
		remove_filter( 'query', $replica );

		$wpdb->query( 'DROP TEMPORARY TABLE old_wp_chisel_items, old_wp_options' );

		$delta = $this->sync( $this->before['cursor'] );

		$this->assertSame( 503, $status );
		$this->assertSame(
			array( array( $this->posts[0]->ID ), array() ),
			array( $delta['deleted'], $delta['items'] )
		);
	}

	private function empty_posts_but_one(): void {
		$GLOBALS['wpdb']->query( "DELETE FROM wp_posts WHERE ID <> {$this->posts[0]->ID}" );

		wp_cache_flush();
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Sweep;

use Chisel\Sweep\Rounds;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;

final class SweepTest extends ReadingTestCase {

	public function test_a_round_that_finds_nothing_moves_nothing_whatever_differs_on_each_render(): void {
		add_shortcode( 'unique', fn () => '<i>' . wp_rand() . ' ' . time() . '</i>' );
		add_shortcode( 'nonce', fn () => substr( 'a' . md5( (string) did_action( 'chisel_sweep' ) ), 0, 10 ) );

		array_map(
			fn ( $text ) => $this->make_post( array( 'post_content' => $text ) ),
			array( 'Plain', '[unique]', '[nonce]' )
		);

		$cursor          = $this->sync()['cursor'];
		$this->announced = array();

		$this->assertStringContainsString( 'No check has finished', $this->health() );

		$this->sweep();

		$this->assertSame( array( $cursor, array() ), array( $this->sync( $cursor )['cursor'], $this->announced ) );
		$this->assertStringContainsString( 'The last check finished', $this->health() );
		$this->assertEqualsWithDelta( time() + 20 * HOUR_IN_SECONDS, wp_next_scheduled( 'chisel_sweep' ), 60 );
	}

	public function test_it_finds_what_sql_has_changed_added_and_removed(): void {
		global $wpdb;

		add_shortcode(
			'price',
			fn () => $wpdb->get_var( "SELECT meta_value FROM $wpdb->postmeta WHERE meta_key = 'price'" )
		);

		$edited  = $this->make_post();
		$priced  = $this->make_post(
			array(
				'post_content' => '[price]',
				'meta_input'   => array( 'price' => '5' ),
			)
		);
		$gone    = $this->make_post();
		$private = $this->make_post();
		$draft   = $this->make_post(
			array(
				'post_status' => 'draft',
				'post_name'   => 'draft',
			)
		);

		$this->make_post();

		$this->assertTouches(
			array( $edited, $priced, $gone, $private, $draft, 'site' ),
			function () use ( $wpdb, $edited, $gone, $private, $draft ) {
				$wpdb->query( "UPDATE $wpdb->posts SET post_content = 'New' WHERE ID = $edited->ID" );
				$wpdb->query( "UPDATE $wpdb->posts SET post_status = 'private' WHERE ID = $private->ID" );
				$wpdb->query( "UPDATE $wpdb->posts SET post_status = 'publish' WHERE ID = $draft->ID" );
				$wpdb->query( "DELETE FROM $wpdb->posts WHERE ID = $gone->ID" );
				$wpdb->query( "UPDATE $wpdb->postmeta SET meta_value = '6' WHERE meta_key = 'price'" );
				$wpdb->query( "UPDATE $wpdb->term_taxonomy SET description = 'The rest'" );

				$this->sweep();
			}
		);
	}

	public function test_an_item_that_only_cron_renders_differently_starts_one_build(): void {
		add_shortcode( 'where', fn () => doing_action( 'chisel_sweep' ) ? 'cron' : 'REST' );

		$this->rendered( '[where]' );
		$this->announced = array();

		foreach ( range( 1, 3 ) as $round ) {
			$this->sweep();
			$this->sync();
		}

		$this->assertCount( 1, $this->announced );
	}

	public function test_a_batch_ends_in_time_and_the_next_takes_the_longest_unchecked(): void {
		$checked = array();
		$posts   = array_map( fn () => $this->make_post()->ID, range( 1, 3 ) );

		$this->sync();
		add_filter(
			'chisel_item',
			function ( $item ) use ( &$checked ) {
				$checked[] = $item['id'];
				usleep( 1100000 );

				return $item;
			}
		);

		// A batch takes at most a third of PHP's time limit.
		set_time_limit( 3 );
		$this->sweep();
		set_time_limit( 0 );

		$this->assertSame( array_slice( $posts, 0, 2 ), $checked );
		$this->assertLessThanOrEqual( time() + 60, wp_next_scheduled( 'chisel_sweep' ) );

		$this->sweep();

		$this->assertSame( $posts, $checked );
	}

	#[TestWith( array( 'administrator', true ) )]
	#[TestWith( array( 'visitor', false ) )]
	public function test_it_starts_anew_when_an_administrator_saves_settings( string $role, bool $is_soon ): void {
		$this->sweep();
		$this->act_as( $role );

		update_option( 'some_plugin_settings', array( 'paywall' => true ) );
		do_action( 'chisel_flush' );

		$this->assertSame( $is_soon, wp_next_scheduled( 'chisel_sweep' ) <= time() + 60 );
	}

	#[TestWith( array( 'snippet', true ) )]
	#[TestWith( array( 'post', false ) )]
	public function test_it_starts_anew_for_a_post_that_holds_settings( string $type, bool $is_soon ): void {
		register_post_type( 'snippet', array( 'supports' => array( 'editor', 'revisions' ) ) );

		$post = $this->make_post( array( 'post_type' => $type ) );

		$this->sweep();
		$this->act_as( 'administrator' );

		$this->update( $post, array( 'post_content' => 'New' ) );
		update_option( 'some_plugin_cache', array( 'New' ) );
		do_action( 'chisel_flush' );

		$this->assertSame( $is_soon, wp_next_scheduled( 'chisel_sweep' ) <= time() + 60 );
	}

	public function test_site_health_says_why_a_round_was_put_off(): void {
		( new Rounds() )->put_off( 'The site is closed.' );

		$this->assertStringContainsString( 'The site is closed.', $this->health() );
	}

	private function sweep(): void {
		// A round is told from the renders before it by the millisecond.
		usleep( 2000 );
		wp_cache_flush();

		do_action( 'chisel_sweep' );
		do_action( 'chisel_flush' );
	}

	private function health(): string {
		return apply_filters( 'site_status_tests', array() )['direct']['chisel_sweep']['test']()['description'];
	}
}

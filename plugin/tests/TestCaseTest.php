<?php

declare(strict_types=1);

namespace Chisel\Tests;

use PHPUnit\Framework\Attributes\Depends;

final class TestCaseTest extends TestCase {

	public function test_notices_and_wrong_calls_are_collected(): void {
		trigger_error( 'A notice', E_USER_NOTICE );
		_doing_it_wrong( 'a_function', 'Not like this.', '1.0' );
		rest_get_server();
		_doing_it_wrong( 'a_route', 'Nor like this.', '1.0' );

		$this->assertCount( 3, $this->take_notices() );
	}

	public function test_a_test_may_write_register_and_commit(): void {
		global $wpdb;

		$this->act_as( 'editor' );
		register_post_type( 'book' );
		add_filter( 'the_title', '__return_empty_string' );
		$post = $this->make_post( array( 'post_title' => 'A \\ B' ) );
		set_post_thumbnail( $post, $this->make_image()->ID );
		$this->make_term( 'News' );
		$wpdb->query( 'CREATE TABLE left_behind ( id int )' );

		$this->assertSame(
			'A \\ B',
			$this->rest( 'GET', "/wp/v2/posts/$post->ID", array( 'context' => 'edit' ) )->get_data()['title']['raw']
		);
	}

	#[Depends( 'test_a_test_may_write_register_and_commit' )]
	public function test_the_next_test_finds_none_of_it(): void {
		global $wpdb;

		$this->assertFalse( is_user_logged_in() );
		$this->assertFalse( post_type_exists( 'book' ) );
		$this->assertFalse( has_filter( 'the_title', '__return_empty_string' ) );
		$this->assertSame( array(), get_posts() );
		$this->assertNull( term_exists( 'News' ) );
		$this->assertNotContains( 'left_behind', $wpdb->get_col( 'SHOW TABLES' ) );
	}
}

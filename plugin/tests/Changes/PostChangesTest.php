<?php

declare(strict_types=1);

namespace Chisel\Tests\Changes;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;

final class PostChangesTest extends ReadingTestCase {

	public function test_an_ordinary_edit_sends_that_item_and_not_the_site(): void {
		$this->make_post();
		$post = $this->make_post();

		$this->assertTouches( array( $post ), fn () => $this->update( $post, array( 'post_title' => 'New' ) ) );
		$this->assertSame( array( array( array( $post->ID ), false ) ), $this->announced );
	}

	public function test_the_site_is_sent_only_when_a_term_gains_its_first_item_or_loses_its_last(): void {
		$first = $this->make_post();
		$next  = $this->make_post( array( 'post_status' => 'future' ) + array( 'post_date' => '2099-01-01 00:00:00' ) );

		$this->assertTouches( array( $next ), fn () => wp_publish_post( $next ) );
		$this->assertTouches( array( $next, 'site' ), fn () => wp_set_post_tags( $next->ID, 'tea' ) );
		$this->assertTouches( array( $first ), fn () => wp_set_post_tags( $first->ID, 'tea' ) );
		$this->assertTouches( array( $next ), fn () => wp_set_post_tags( $next->ID, array() ) );
		$this->assertTouches( array( $first, 'site' ), fn () => wp_delete_post( $first->ID, true ) );
	}

	#[DataProvider( 'removals' )]
	public function test_a_removal_is_sent_once( callable $remove ): void {
		$post = $this->make_post();

		$this->assertSame(
			array( $post->ID ),
			$this->assertTouches( array( $post, 'site' ), fn () => $remove( $post->ID ) )['deleted']
		);
		$this->assertSame( array( $post->ID ), $this->announced[0][0] );
		$this->assertTouches( array(), fn () => $this->update( $post, array( 'post_title' => 'Later' ) ) );
	}

	public static function removals(): array {
		$status = fn ( string $status ) => array(
			fn ( $id ) => wp_update_post( array( 'ID' => $id ) + array( 'post_status' => $status ) ),
		);

		return array(
			'trash'       => array( 'wp_trash_post' ),
			'unpublish'   => $status( 'draft' ),
			'private'     => $status( 'private' ),
			'delete'      => array( fn ( $id ) => wp_delete_post( $id, true ) ),
			'change type' => array( fn ( $id ) => set_post_type( $id, 'wp_block' ) ),
		);
	}

	#[DataProvider( 'invisible' )]
	public function test_what_no_visitor_can_see_moves_nothing( callable $edit ): void {
		require_once ABSPATH . 'wp-admin/includes/admin.php';

		$post = $this->make_post(
			array( 'post_content' => '<!-- wp:latest-posts /--><!-- wp:tag-cloud /--><!-- wp:latest-comments /-->' )
		);
		$this->act_as( 'administrator' );

		$this->assertTouches( array(), fn () => $edit( $post->ID, $this ) );
	}

	public static function invisible(): array {
		$draft = fn ( array $fields = array() ) => wp_insert_post( $fields + array( 'post_title' => 'Draft' ) );

		return array(
			'Add New'            => array( fn () => get_default_post_to_edit( 'post', true ) ),
			'the editor opening' => array(
				fn () => \WP_Theme_JSON_Resolver::get_user_global_styles_post_id()
					&& \WP_Navigation_Fallback::get_fallback(),
			),
			'a draft\'s new tag' => array( fn () => $draft( array( 'tags_input' => 'secret' ) ) ),
			'a deleted draft'    => array( fn () => wp_delete_post( $draft(), true ) ),
			'scheduling'         => array(
				fn () => $draft( array( 'post_status' => 'future' ) + array( 'post_date' => '2099-01-01 00:00:00' ) ),
			),
			'an autosave'        => array(
				fn ( $id, $test ) => $test->rest(
					'POST',
					"wp/v2/posts/$id/autosaves",
					array( 'content' => 'Unsaved' )
				),
			),
			'an edit lock'       => array( fn ( $id ) => wp_set_post_lock( $id ) ),
			'a view counter'     => array( fn ( $id ) => update_post_meta( $id, 'views', 7 ) ),
			'an unused upload'   => array( fn ( $id, $test ) => $test->make_file( 'unused', $id ) ),
			'a login'            => array( fn () => \WP_Session_Tokens::get_instance( 1 )->create( time() + 60 ) ),
			'a new password'     => array(
				fn () => add_filter( 'send_password_change_email', '__return_false' )
					&& wp_update_user( array( 'ID' => 1 ) + array( 'user_pass' => 'other' ) ),
			),
			'a new user'         => array( fn ( $id, $test ) => $test->make_user() ),
			'a held comment'     => array(
				fn ( $id ) => wp_insert_comment( array( 'comment_post_ID' => $id ) + array( 'comment_approved' => 0 ) ),
			),
			'other options'      => array(
				function () {
					set_transient( 'x', 1 );
					update_option( 'blog_public', 0 );
					update_option( 'stats', 2 );
					set_theme_mod( 'custom_css_post_id', -1 );
				},
			),
			'Chisel\'s settings' => array(
				fn () => ( new \Chisel\Settings\Settings() )->update( array( 'headless' => true ) ),
			),
		);
	}

	public function test_many_edits_in_one_request_are_announced_once(): void {
		$posts = array_map( fn () => $this->make_post(), range( 1, 3 ) );

		$this->assertTouches( $posts, fn () => array_map( fn ( $post ) => stick_post( $post->ID ), $posts ) );
		$this->assertEqualsCanonicalizing( array_column( $posts, 'ID' ), $this->announced[0][0] );
	}

	public function test_a_change_with_sql_is_seen_if_the_cache_is_cleaned(): void {
		global $wpdb;

		$post = $this->make_post();

		$this->assertTouches( array(), fn () => clean_post_cache( $post->ID ) );
		$this->assertTouches(
			array( $post ),
			function () use ( $wpdb, $post ) {
				$wpdb->update( $wpdb->posts, array( 'post_content' => 'By SQL' ), array( 'ID' => $post->ID ) );
				clean_post_cache( $post->ID );
			}
		);
	}

	public function test_descendants_follow_their_ancestor_whatever_its_status(): void {
		$top    = $this->make_page( 'top' );
		$middle = $this->make_page( 'middle', array( 'post_parent' => $top->ID ) + array( 'post_status' => 'draft' ) );
		$leaf   = $this->make_page( 'leaf', array( 'post_parent' => $middle->ID ) );

		$this->assertTouches( array( $top ), fn () => $this->update( $top, array( 'post_content' => 'New' ) ) );
		$this->assertTouches( array(), fn () => $this->update( $middle, array( 'post_title' => 'New' ) ) );
		$this->assertTouches(
			array( $leaf, 'site' ),
			fn () => $this->update( $middle, array( 'post_name' => 'centre' ) )
		);
		$this->assertTouches( array( $middle, $leaf, 'site' ), fn () => wp_publish_post( $middle->ID ) );
		$this->assertSame( array( $middle->ID ), $this->announced[0][0] );
		$this->assertTouches( array( $top, $middle, $leaf, 'site' ), fn () => wp_trash_post( $top->ID ) );
		$this->assertTouches( array( $middle, $leaf, 'site' ), fn () => wp_delete_post( $top->ID, true ) );
	}

	#[DataProvider( 'lists' )]
	public function test_an_item_that_lists_others_follows_them( string $content ): void {
		add_shortcode( 'newest', fn () => get_posts()[0]->post_title );

		$list  = $this->make_page( 'list', array( 'post_content' => $content ) );
		$other = $this->make_post( array( 'post_date' => '2020-01-01 00:00:00' ) );

		$this->assertTouches(
			array( $other, $list ),
			fn () => $this->update( $other, array( 'post_title' => 'New' ) )
		);
		$this->assertSame( array( $other->ID ), $this->announced[0][0] );
	}

	public static function lists(): array {
		return array(
			'latest posts' => array( '<!-- wp:latest-posts /-->' ),
			'query loop'   => array(
				'<!-- wp:query {"query":{"postType":"post"}} --><div><!-- wp:post-template --><!-- wp:post-title /--><!-- /wp:post-template --></div><!-- /wp:query -->',
			),
			'archives'     => array( '<!-- wp:archives /-->' ),
			'categories'   => array( '<!-- wp:categories {"showPostCounts":true} /-->' ),
			'calendar'     => array( '<!-- wp:calendar /-->' ),
			'a shortcode'  => array( '[newest]' ),
		);
	}

	public function test_an_item_that_no_longer_lists_others_stops_following_them(): void {
		$list  = $this->make_page( 'list', array( 'post_content' => '<!-- wp:latest-posts /-->' ) );
		$other = $this->make_post();

		$this->assertTouches( array( $list ), fn () => $this->update( $list, array( 'post_content' => 'Plain' ) ) );
		$this->assertTouches( array( $other ), fn () => $this->update( $other, array( 'post_title' => 'New' ) ) );
	}

	public function test_an_item_follows_the_meta_options_and_hidden_types_that_its_shortcode_reads(): void {
		register_post_type( 'quote' );
		add_shortcode(
			'facts',
			fn () => get_post_meta( get_the_ID(), 'price', true ) . get_option( 'phone' ) . count(
				get_posts( 'post_type=quote' )
			)
		);

		$other = $this->make_post();
		$post  = $this->make_post( array( 'post_content' => '[facts]' ) );

		$this->assertTouches( array( $post ), fn () => update_post_meta( $post->ID, 'price', 5 ) );
		$this->assertTouches( array( $post ), fn () => update_option( 'phone', '555' ) );
		$this->assertTouches( array( $post ), fn () => $this->make_post( array( 'post_type' => 'quote' ) ) );
		$this->assertTouches( array(), fn () => update_post_meta( $other->ID, 'price', 5 ) );
	}

	public function test_what_a_render_writes_is_no_change(): void {
		add_shortcode( 'count', fn () => update_option( 'renders', (int) get_option( 'renders' ) + 1 ) ? '' : '' );

		$this->make_post( array( 'post_content' => '[count]' ) );
		$cursor = $this->sync()['cursor'];

		$this->assertSame( $cursor, $this->sync()['cursor'] );
		$this->assertSame( 1, (int) get_option( 'renders' ) );
	}
}

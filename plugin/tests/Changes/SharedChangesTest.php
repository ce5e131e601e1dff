<?php

declare(strict_types=1);

namespace Chisel\Tests\Changes;

use Chisel\Settings\Settings;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;
use WP_Theme_JSON_Resolver;

final class SharedChangesTest extends ReadingTestCase {

	protected function setUp(): void {
		parent::setUp();
		require_once ABSPATH . 'wp-admin/includes/user.php';
	}

	public function test_a_term_reaches_its_items_and_those_of_its_descendants(): void {
		$parent = $this->make_term( 'Parent' );
		$child  = $this->make_term( 'Child', 'category', array( 'parent' => $parent->term_id ) );
		$unused = $this->make_term( 'Unused' );
		$post   = $this->make_post( array( 'post_category' => array( $child->term_id ) ) );
		$edit   = fn ( $term, array $fields ) => fn () => wp_update_term( $term->term_id, 'category', $fields );

		$this->make_post();

		$this->assertTouches( array( $post, 'site' ), $edit( $child, array( 'name' => 'Kid' ) ) );
		$this->assertTouches( array( $post, 'site' ), $edit( $parent, array( 'slug' => 'elder' ) ) );
		$this->assertTouches( array( 'site' ), $edit( $child, array( 'description' => 'Words' ) ) );
		$this->assertTouches( array(), $edit( $unused, array( 'name' => 'Still unused' ) ) );
		$this->assertTouches( array( $post, 'site' ), fn () => wp_delete_category( $parent->term_id ) );
		$this->assertTouches( array( $post, 'site' ), fn () => wp_delete_category( $child->term_id ) );
	}

	public function test_a_list_that_shows_empty_terms_follows_them(): void {
		$list = $this->make_post( array( 'post_content' => '<!-- wp:categories {"showEmpty":true} /-->' ) );

		$this->assertTouches( array( $list ), fn () => $this->make_term( 'Empty' ) );
	}

	public function test_an_author_reaches_their_items(): void {
		$user = $this->make_user();
		$post = $this->make_post( array( 'post_author' => $user->ID ) );
		$bio  = $this->make_post(
			array( 'post_author' => $user->ID ) + array( 'post_content' => '<!-- wp:post-author-biography /-->' )
		);

		$this->make_post();

		$this->assertTouches(
			array( $post, $bio ),
			fn () => wp_update_user( array( 'ID' => $user->ID ) + array( 'display_name' => 'Writer' ) )
		);
		$this->assertTouches( array( $bio ), fn () => update_user_meta( $user->ID, 'description', 'Writes.' ) );
		$this->assertTouches( array( $post, $bio ), fn () => wp_delete_user( $user->ID, 1 ) );
	}

	public function test_redirects_follow_a_path_that_holds_an_author_or_a_category(): void {
		$this->set_permalinks( '/%author%/%category%/%postname%/' );

		$user = $this->make_user();
		$post = $this->make_post( array( 'post_author' => $user->ID ) );

		add_post_meta( $post->ID, '_wp_old_slug', 'old' );
		wp_delete_object_term_relationships( $post->ID, 'category' );

		$this->assertTouches(
			array( $post, 'site' ),
			fn () => wp_update_user( array( 'ID' => $user->ID ) + array( 'user_nicename' => 'writer' ) )
		);
		$this->assertTouches( array( $post, 'site' ), fn () => wp_delete_user( $user->ID, 1 ) );
		$this->assertTouches(
			array( $post, 'site' ),
			fn () => wp_update_term( 1, 'category', array( 'slug' => 'general' ) )
		);
	}

	public function test_a_file_reaches_the_items_that_show_it(): void {
		$file  = $this->make_file();
		$url   = wp_get_attachment_url( $file->ID );
		$posts = array(
			$this->make_post( array( 'meta_input' => array( '_thumbnail_id' => $file->ID ) ) ),
			$this->make_post( array( 'post_content' => "<img src=\"$url\" class=\"wp-image-$file->ID\">" ) ),
			$this->make_post( array( 'post_content' => "[gallery ids=\"$file->ID\"]" ) ),
		);

		$other = $this->make_post();

		$this->assertTouches( $posts, fn () => update_post_meta( $file->ID, '_wp_attachment_image_alt', 'A hill' ) );
		$this->assertTouches( $posts, fn () => $this->update( $file, array( 'post_excerpt' => 'At dusk' ) ) );
		$this->assertTouches( array(), fn () => $this->update( $file, array( 'post_parent' => $other->ID ) ) );
		$this->assertTouches( $posts, fn () => wp_delete_attachment( $file->ID, true ) );
		$this->assertTouches( array( $other ), fn () => set_post_thumbnail( $other, $this->make_file( 'next' )->ID ) );
	}

	public function test_a_link_to_a_file_follows_whether_its_post_is_public(): void {
		$owner = $this->make_post();
		$file  = $this->make_file( 'plans', $owner->ID );
		$post  = $this->make_post( array( 'post_content' => "<a href=\"/?attachment_id=$file->ID\">Plans</a>" ) );

		$hidden = $this->assertTouches(
			array( $owner, $post, 'site' ),
			fn () => $this->update( $owner, array( 'post_status' => 'private' ) )
		);
		$shown  = $this->assertTouches( array( $owner, $post, 'site' ), fn () => wp_publish_post( $owner->ID ) );

		$this->assertStringNotContainsString( 'plans.jpg', $hidden['items'][ $post->ID ]['content'] );
		$this->assertStringContainsString( 'plans.jpg', $shown['items'][ $post->ID ]['content'] );
	}

	public function test_an_item_follows_the_term_meta_and_user_meta_that_its_shortcode_reads(): void {
		add_shortcode( 'facts', fn () => get_term_meta( 1, 'colour', true ) . get_user_meta( 1, 'phone', true ) );

		$post = $this->make_post( array( 'post_content' => '[facts]' ) );

		$this->assertTouches( array( $post ), fn () => update_term_meta( 1, 'colour', 'red' ) );
		$this->assertTouches( array( $post ), fn () => update_user_meta( 1, 'phone', '555' ) );
		$this->assertTouches( array( $post ), fn () => delete_term_meta( 1, 'colour' ) );
		$this->assertTouches( array(), fn () => update_term_meta( 1, 'views', 7 ) );
		$this->assertTouches( array(), fn () => update_user_meta( 1, 'last_seen', 7 ) );
	}

	public function test_a_gallery_of_attached_files_follows_uploads(): void {
		$post = $this->make_post( array( 'post_content' => '[gallery]' ) );

		$this->assertTouches( array( $post ), fn () => $this->make_file( 'new', $post->ID ) );
	}

	public function test_a_synced_pattern_reaches_the_items_that_hold_it_at_any_depth(): void {
		$inner = $this->make_post( array( 'post_type' => 'wp_block' ) );
		$outer = $this->make_post(
			array( 'post_type' => 'wp_block' ) + array( 'post_content' => "<!-- wp:block {\"ref\":$inner->ID} /-->" )
		);
		$post  = $this->make_post( array( 'post_content' => "<!-- wp:block {\"ref\":$outer->ID} /-->" ) );

		$this->make_post();

		$this->assertTouches( array( $post ), fn () => $this->update( $inner, array( 'post_content' => 'New' ) ) );
		$this->assertTouches( array( $post ), fn () => wp_trash_post( $inner->ID ) );
		$this->assertTouches( array( $post ), fn () => wp_publish_post( $inner->ID ) );
	}

	public function test_an_item_that_was_never_read_is_reached_too(): void {
		$files   = array( $this->make_file( 'a' ), $this->make_file( 'b' ), $this->make_file( 'unused' ) );
		$pattern = $this->make_post(
			array( 'post_type' => 'wp_block' ) + array( 'post_content' => "<img class=\"wp-image-{$files[0]->ID}\">" )
		);

		$this->make_post(
			array(
				'post_content' => "<!-- wp:block {\"ref\":$pattern->ID} /-->",
			) + array( 'meta_input' => array( '_thumbnail_id' => $files[1]->ID ) )
		);
		do_action( 'chisel_flush' );

		foreach ( array( 1, 1, 0 ) as $index => $announcements ) {
			$this->announced = array();
			$this->update( $files[ $index ], array( 'post_excerpt' => 'New' ) );
			do_action( 'chisel_flush' );

			$this->assertCount( $announcements, $this->announced );
		}
	}

	public function test_a_comment_reaches_only_items_that_show_comments(): void {
		$post    = $this->make_post();
		$list    = $this->make_post( array( 'post_content' => '<!-- wp:latest-comments /-->' ) );
		$comment = wp_insert_comment( array( 'comment_post_ID' => $post->ID ) + array( 'comment_approved' => 0 ) );

		$this->assertTouches( array( $post, $list ), fn () => wp_set_comment_status( $comment, 'approve' ) );
		$this->assertTouches(
			array( $post, $list ),
			fn () => wp_update_comment( array( 'comment_ID' => $comment ) + array( 'comment_content' => 'New' ) )
		);
		$this->assertTouches( array( $post, $list ), fn () => wp_delete_comment( $comment, true ) );
	}

	public function test_a_menu_follows_its_entries_and_what_they_link_to(): void {
		$page = $this->make_page( 'about' );
		$term = $this->make_term( 'Empty' );
		$menu = $this->make_menu( 'Main', array( $page, $term, 'https://example.com/' ) );
		$last = wp_get_nav_menu_items( $menu )[2];

		$this->assertTouches( array( $page ), fn () => $this->update( $page, array( 'post_content' => 'New' ) ) );
		$this->assertTouches( array( $page, 'site' ), fn () => $this->update( $page, array( 'post_title' => 'Us' ) ) );
		$this->assertTouches( array( $page, 'site' ), fn () => wp_trash_post( $page->ID ) );
		$this->assertTouches( array( $page, 'site' ), fn () => wp_publish_post( $page->ID ) );
		$this->assertTouches(
			array( 'site' ),
			fn () => wp_update_term( $term->term_id, 'category', array( 'slug' => 'moved' ) )
		);
		$this->assertTouches( array( 'site' ), fn () => update_post_meta( $last->ID, '_menu_item_target', '_blank' ) );
		$this->assertTouches(
			array( 'site' ),
			fn () => set_theme_mod( 'nav_menu_locations', array( 'primary' => $menu ) )
		);
		$this->assertTouches( array( 'site' ), fn () => wp_delete_post( $last->ID, true ) );
		$this->assertTouches( array( 'site' ), fn () => wp_delete_nav_menu( $menu ) );
	}

	public function test_the_site_follows_its_navigation_icon_and_css(): void {
		$icon = $this->make_file();
		$this->make_post();

		$this->assertTouches(
			array( 'site' ),
			fn () => $this->make_post(
				array( 'post_type' => 'wp_navigation' ) + array( 'post_content' => '<!-- wp:home-link /-->' )
			)
		);
		$this->assertTouches( array( 'site' ), fn () => update_option( 'posts_per_page', 3 ) );
		$this->assertTouches( array( 'site' ), fn () => update_option( 'site_icon', $icon->ID ) );
		$this->assertTouches( array( 'site' ), fn () => update_attached_file( $icon->ID, 'other.jpg' ) );

		$site = $this->assertTouches(
			array( 'site' ),
			fn () => wp_update_custom_css_post( '.mine{color:red}' )
		)['site'];
		$this->assertStringContainsString( '.mine{color:red}', $site['css']['global'] );
	}

	public function test_global_styles_reach_everything(): void {
		$post = $this->make_post();
		$id   = $this->act_as( 'administrator' ) ? WP_Theme_JSON_Resolver::get_user_global_styles_post_id() : 0;
		$save = fn () => $this->rest(
			'POST',
			"wp/v2/global-styles/$id",
			array(
				'styles' => array( 'css' => '.mine{color:red}' ) + array(
					'blocks' => array( 'core/quote' => array( 'color' => array( 'text' => '#123456' ) ) ),
				),
			)
		);
		$css  = $this->assertTouches( array( $post, 'site' ), $save )['site']['css'];

		$this->assertStringContainsString( '.mine{color:red}', $css['global'] );
		$this->assertStringContainsString( '#123456', $css['themed']['core/quote'] );
		$this->assertStringNotContainsString( '#123456', $css['global'] );
	}

	#[DataProvider( 'settings' )]
	public function test_a_setting_that_any_item_may_show_reaches_everything( callable $edit ): void {
		$this->assertTouches( array( $this->make_post(), 'site' ), fn () => $edit( $this ) );
		$this->assertSame( array( array( array(), false ) ), $this->announced );
	}

	public static function settings(): array {
		return array(
			'the name'    => array( fn () => update_option( 'blogname', 'New' ) ),
			'time zone'   => array( fn () => update_option( 'timezone_string', 'Asia/Tokyo' ) ),
			'permalinks'  => array( fn ( $test ) => $test->set_permalinks( '' ) ),
			'a plugin'    => array(
				fn () => update_option(
					'active_plugins',
					array( ...get_option( 'active_plugins' ), 'other/other.php' )
				),
			),
			'an update'   => array(
				function () {
					foreach ( array( 'wp_version_check', 'wp_update_plugins', 'wp_update_themes' ) as $check ) {
						remove_action( 'upgrader_process_complete', $check );
					}

					do_action( 'upgrader_process_complete', null, array( 'action' => 'update' ) );
				},
			),
			'types shown' => array( fn () => ( new Settings() )->update( array( 'post_types' => array( 'page' ) ) ) ),
		);
	}

	public function test_a_type_that_code_adds_or_drops_is_noticed_at_the_next_read(): void {
		$book = $this->make_post( array( 'post_type' => 'book' ) );

		$this->assertArrayHasKey(
			$book->ID,
			$this->delta( fn () => register_post_type( 'book', array( 'public' => true ) ) )['items']
		);
		$this->assertSame( array( $book->ID ), $this->delta( fn () => unregister_post_type( 'book' ) )['deleted'] );
	}

	public function test_a_save_in_a_request_that_has_not_registered_the_type_does_not_remove_the_item(): void {
		register_post_type( 'book', array( 'public' => true ) );
		$book = $this->make_post( array( 'post_type' => 'book' ) );

		$this->assertTouches(
			array( $book ),
			function () use ( $book ) {
				unregister_post_type( 'book' );
				$this->update( $book, array( 'post_title' => 'New' ) );
				do_action( 'chisel_flush' );
				register_post_type( 'book', array( 'public' => true ) );
			}
		);
	}
}

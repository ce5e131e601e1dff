<?php

declare(strict_types=1);

namespace Chisel\Tests\Editor;

use Chisel\Tests\Preview\PreviewTestCase;
use WP_Post;

final class ViewLinksTest extends PreviewTestCase {

	private function for_editing( WP_Post $post ): array {
		return $this->rest( 'GET', "wp/v2/{$post->post_type}s/$post->ID", array( 'context' => 'edit' ) )->get_data();
	}

	public function test_the_block_editor_gets_the_public_address_and_everyone_else_the_permalink(): void {
		$post = $this->make_post( array( 'post_title' => '東京' ) );

		$this->assertSame( 'https://www.example.com/%E6%9D%B1%E4%BA%AC/', $this->for_editing( $post )['link'] );
		$this->assertSame( 'https://www.example.com/%postname%/', $this->for_editing( $post )['permalink_template'] );
		$this->assertStringStartsWith( home_url(), get_permalink( $post ) );
		$this->assertSame( get_permalink( $post ), $this->rest( 'GET', "wp/v2/posts/$post->ID" )->get_data()['link'] );
	}

	public function test_the_slug_editor_follows_parents_plain_permalinks_and_the_path_filter(): void {
		$parent = $this->make_post(
			array(
				'post_type' => 'page',
				'post_name' => 'about',
			)
		);
		$page   = $this->make_draft(
			array(
				'post_type'   => 'page',
				'post_parent' => $parent->ID,
			)
		);
		$this->assertSame(
			'https://www.example.com/about/%postname%/',
			$this->for_editing( $page )['permalink_template']
		);

		$GLOBALS['wp_rewrite']->set_permalink_structure( '' );
		$this->assertSame(
			'https://www.example.com/blog/%postname%/',
			$this->for_editing( $this->make_post() )['permalink_template']
		);

		add_filter( 'chisel_item_path', static fn ( string $path ): string => "/en$path" );
		$this->assertSame(
			'https://www.example.com/en/blog/%postname%/',
			$this->for_editing( $this->make_post() )['permalink_template']
		);
	}

	public function test_a_drafts_link_reaches_wordpress_when_the_site_address_is_the_public_site(): void {
		$post = $this->make_draft();
		add_filter( 'option_home', static fn (): string => 'https://www.example.com', 99 );

		$this->assertSame(
			admin_url( "admin-post.php?action=chisel_preview&id=$post->ID" ),
			$this->for_editing( $post )['link']
		);
	}

	public function test_the_posts_page_keeps_its_permalink_only_where_the_site_editor_fetches_it(): void {
		$page = $this->make_post(
			array(
				'post_type' => 'page',
				'post_name' => 'news',
			)
		);
		update_option( 'show_on_front', 'page' );
		update_option( 'page_for_posts', $page->ID );

		$is_fetched = str_contains(
			file_get_contents( ABSPATH . WPINC . '/js/dist/core-data.min.js' ),
			'_wp-find-template'
		);

		$this->assertSame(
			$is_fetched ? get_permalink( $page ) : 'https://www.example.com/news/',
			$this->for_editing( $page )['link']
		);
	}

	public function test_links_stay_as_they_are_until_the_public_site_is_set(): void {
		$this->configure( array( 'site_url' => '' ) );
		$post    = $this->make_post();
		$actions = array( 'view' => '<a href="/here/">View</a>' );

		$this->assertSame( get_permalink( $post ), $this->for_editing( $post )['link'] );
		$this->assertSame( $actions, apply_filters( 'post_row_actions', $actions, $post ) );
	}

	public function test_the_classic_slug_editor_shows_the_public_address_around_its_editable_part(): void {
		require_once ABSPATH . 'wp-admin/includes/post.php';

		$html = get_sample_permalink_html( $this->make_post( array( 'post_name' => 'old' ) )->ID, null, 'new' );

		$this->assertStringContainsString(
			'<a href="https://www.example.com/old/">https://www.example.com/<span id="editable-post-name">new</span>/</a>',
			$html
		);
		$this->assertStringContainsString( 'class="edit-slug', $html );
	}

	public function test_the_users_list_links_to_the_authors_page_on_the_site(): void {
		$actions = apply_filters(
			'user_row_actions',
			array( 'view' => '<a href="/here/">View</a>' ),
			get_userdata( 1 )
		);

		$this->assertSame( '<a href="https://www.example.com/author/admin/">View</a>', $actions['view'] );
	}

	public function test_a_plugin_may_run_the_preview_filter_with_no_post(): void {
		$this->assertSame( '/here/', apply_filters( 'preview_post_link', '/here/' ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Preview;

use Chisel\Revisions\Revisions;
use WP_Post;

final class UnsavedEditsTest extends PreviewTestCase {

	protected function setUp(): void {
		parent::setUp();

		// Else the first autosave would define DOING_AUTOSAVE for every later test.
		defined( 'WP_RUN_CORE_TESTS' ) || define( 'WP_RUN_CORE_TESTS', true );

		register_post_meta(
			'post',
			'subtitle',
			array(
				'type'              => 'string',
				'single'            => true,
				'show_in_rest'      => true,
				'sanitize_callback' => 'sanitize_text_field',
			)
		);
	}

	/** Does what the block editor's Preview does, and gives the link that it opens. */
	private function autosave( WP_Post $post, array $fields, array $others = array() ): string {
		$reply = $this->rest(
			'POST',
			"wp/v2/{$post->post_type}s/$post->ID/autosaves",
			$fields + array( 'chisel_edits' => $others )
		);

		return $reply->get_data()['preview_link'];
	}

	private function live( WP_Post $post ): array {
		return json_decode(
			wp_json_encode( $this->rest( 'GET', 'chisel/v1/get_items', array( 'id' => $post->ID ) )->get_data() ),
			true
		);
	}

	public function test_a_preview_shows_all_that_was_changed_and_the_live_item_none_of_it(): void {
		$post     = $this->make_post( array( 'tags_input' => 'Old tag' ) );
		$image    = $this->make_image();
		$category = $this->make_term( 'Travel' );
		$author   = $this->make_user();
		$before   = $this->live( $post );

		do_action( 'chisel_flush' );
		$cursor  = ( new Revisions() )->cursor();
		$changes = did_action( 'chisel_changed' );

		$item = $this->item_at(
			$this->autosave(
				$post,
				array(
					'title'   => 'New title',
					'content' => '<p>New text, C:\\path</p>',
					'excerpt' => 'New excerpt',
					'meta'    => array( 'subtitle' => 'New <b>subtitle</b>' ),
				),
				array(
					'featured_media' => $image->ID,
					'categories'     => array( $category->term_id ),
					'tags'           => array(),
					'slug'           => 'New slug',
					'date'           => '2020-02-03T04:05:06',
					'author'         => $author->ID,
					'sticky'         => true,
				)
			)
		);
		$this->share( $post );
		do_action( 'chisel_flush' );

		$this->assertSame( 'New title', $item['title'] );
		$this->assertStringContainsString( 'New text, C:\\path', $item['content'] );
		$this->assertStringContainsString( 'New excerpt', $item['excerpt'] );
		$this->assertSame( 'New subtitle', $item['fields']['subtitle'] );
		$this->assertSame( wp_get_attachment_url( $image->ID ), $item['featuredImage']['url'] );
		$this->assertSame( array( 'Travel' ), $item['category'] );
		$this->assertEmpty( $item['terms']['post_tag'] ?? array() );
		$this->assertSame(
			array( '/new-slug/', '2020-02-03 04:05:06', $author->ID, true ),
			array( $item['path'], $item['date'], $item['author']['id'], $item['sticky'] )
		);
		$this->assertSame(
			array( $cursor, $changes ),
			array( ( new Revisions() )->cursor(), did_action( 'chisel_changed' ) )
		);

		// Rendered anew, so that edits left in a cache would show.
		( new Revisions() )->rebuild();
		do_action( 'chisel_flush' );
		$this->assertSame( $before, $this->live( $post ) );
	}

	public function test_a_removed_image_and_removed_categories_show_as_they_would_be_saved(): void {
		$post = $this->make_post( array( 'post_category' => array( $this->make_term( 'Travel' )->term_id ) ) );
		set_post_thumbnail( $post, $this->make_image()->ID );

		$removed = array(
			'featured_media' => 0,
			'categories'     => array(),
		);
		$item    = $this->item_at( $this->autosave( $post, array(), $removed ) );

		$this->assertSame(
			array( null, array( 'Uncategorized' ) ),
			array( $item['featuredImage'], $item['category'] )
		);
	}

	public function test_a_page_shows_under_its_new_parent_but_never_under_itself(): void {
		$make   = fn ( string $slug ): WP_Post => $this->make_post(
			array(
				'post_type' => 'page',
				'post_name' => $slug,
			)
		);
		$parent = $make( 'about' );
		$page   = $make( 'team' );

		$this->assertSame(
			'/about/team/',
			$this->item_at( $this->autosave( $page, array(), array( 'parent' => $parent->ID ) ) )['path']
		);
		$this->assertSame(
			'/team/',
			$this->item_at( $this->autosave( $page, array(), array( 'parent' => $page->ID ) ) )['path']
		);
	}

	public function test_an_edit_that_was_undone_leaves_the_preview(): void {
		$post = $this->make_post( array( 'post_title' => 'Saved' ) );
		$text = array( 'content' => $post->post_content );

		$this->autosave( $post, array( 'title' => 'Edited' ) + $text );

		$this->assertSame(
			'Saved',
			$this->item_at( $this->autosave( $post, array( 'title' => 'Saved' ) + $text ) )['title']
		);
	}

	public function test_a_later_save_replaces_the_edits(): void {
		$post = $this->make_post( array( 'post_date' => '2020-01-01 00:00:00' ) );
		$link = $this->autosave( $post, array( 'title' => 'Edited' ) );

		$this->rest( 'POST', "wp/v2/posts/$post->ID", array( 'title' => 'Saved later' ) );

		$this->assertSame( 'Saved later', $this->item_at( $link )['title'] );
	}

	public function test_edits_show_in_their_makers_shared_link_but_not_in_a_list_or_to_a_colleague(): void {
		$post = $this->make_post( array( 'post_title' => 'Saved' ) );
		$this->autosave( $post, array( 'title' => 'Edited' ) );

		$this->assertSame( 'Edited', $this->item_at( $this->share( $post ) )['title'] );
		$this->assertSame( 'Saved', $this->item_at( get_preview_post_link( $post ) )['title'] );

		$this->act_as( 'administrator' );
		$this->assertSame( 'Saved', $this->item_at( $this->share( $post ) )['title'] );
	}

	public function test_a_preview_holds_nothing_that_its_author_could_not_save(): void {
		register_post_meta(
			'post',
			'price',
			array(
				'single'        => true,
				'show_in_rest'  => true,
				'auth_callback' => '__return_false',
			)
		);

		$author = $this->act_as( 'author' );
		$post   = $this->make_post( array( 'post_author' => $author->ID ) );
		$edits  = array(
			'title'   => 'Hi <script>alert(1)</script>',
			'content' => '<p onclick="alert(1)">Text</p>',
			'author'  => 1,
			'meta'    => array(
				'price'        => 'free',
				'unregistered' => 'free',
			),
		);

		$item = $this->item_at( $this->autosave( $post, array(), $edits ) );

		$this->assertStringContainsString( '>Text</p>', $item['content'] );
		$this->assertDoesNotMatchRegularExpression( '/<script|onclick|free/', wp_json_encode( $item ) );
		$this->assertSame( $author->ID, $item['author']['id'] );
	}

	public function test_malformed_edits_are_left_out(): void {
		$post  = $this->make_post( array( 'post_title' => 'Saved' ) );
		$names = array( 'title', 'slug', 'date', 'parent', 'author', 'featured_media', 'tags', 'meta', 'password' );

		$item = $this->item_at(
			$this->autosave( $post, array(), array_fill_keys( $names, array( 'subtitle' => array( 1 ) ) ) )
		);

		$this->assertSame( array( 'Saved', '/saved/' ), array( $item['title'], $item['path'] ) );
	}
}

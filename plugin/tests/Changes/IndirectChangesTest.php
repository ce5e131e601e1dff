<?php

declare(strict_types=1);

namespace Chisel\Tests\Changes;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;

/** What an item shows of things that are no items, and that no ordinary hook leads to. */
final class IndirectChangesTest extends ReadingTestCase {

	#[TestWith( array( 'shortcode', 'publish' ) )]
	#[TestWith( array( 'shortcode', 'private' ) )]
	#[TestWith( array( 'filter', 'publish' ) )]
	public function test_a_hidden_post_that_is_read_with_get_post_reaches_each_reader(
		string $how,
		string $status,
	): void {
		register_post_type( 'snippet' );

		$snippet = $this->make_post(
			array(
				'post_type'   => 'snippet',
				'post_status' => $status,
			)
		);
		$readers = array_map( fn () => $this->make_post( array( 'post_content' => '[snippet]' ) ), range( 1, 2 ) );
		$cache   = $GLOBALS['wp_object_cache'];

		if ( 'shortcode' === $how ) {
			add_shortcode( 'snippet', fn () => get_post( $snippet->ID )->post_content );
		} else {
			$this->add_plugins_filter(
				"str_contains( \$html, '[snippet]' ) ? get_post( $snippet->ID )->post_content : \$html"
			);
		}

		$this->make_post();
		$this->assertTouches( $readers, fn () => $this->update( $snippet, array( 'post_content' => 'New' ) ) );
		$this->assertSame( $cache, $GLOBALS['wp_object_cache'] );
	}

	public function test_an_option_that_a_content_filter_reads_reaches_the_item(): void {
		$post = $this->make_post();

		$this->add_plugins_filter( 'get_option( "paywall" ) ? "Pay." : $html' );

		$delta = $this->delta( fn () => update_option( 'paywall', 1 ) );

		$this->assertTrue( $delta['items'][ $post->ID ]['hidesText'] );
	}

	#[TestWith( array( '1f2f6ece40e5e6aad32f', 'acedc474fc12b924b6e4', false ) )]
	#[TestWith( array( array( 'saves' => 7 ), array( 'saves' => 8 ), false ) )]
	#[TestWith( array( 1700000000, 'now', false ) )]
	#[TestWith( array( 0, 1, true ) )]
	#[TestWith( array( 'everyone', 'members', true ) )]
	#[TestWith( array( array( 12 ), array( 12, 13 ), true ) )]
	public function test_an_option_that_is_written_along_with_a_post_reaches_its_readers_unless_it_is_bookkeeping(
		mixed $old,
		mixed $new,
		bool $reaches,
	): void {
		$posts = array( $this->make_post(), $this->make_post() );

		update_option( 'read_everywhere', $old );
		$this->add_plugins_filter( 'get_option( "read_everywhere" ) ? $html : $html' );
		$this->act_as( 'administrator' );
		add_action( 'save_post', fn () => update_option( 'read_everywhere', 'now' === $new ? time() : $new ) );

		$this->assertTouches(
			$reaches ? $posts : array( $posts[0] ),
			fn () => $this->update( $posts[0], array( 'post_content' => 'New' ) )
		);
	}

	public function test_a_widget_reaches_the_item_that_shows_it(): void {
		$save = fn ( $text ) => update_option(
			'widget_text',
			array(
				2              => compact( 'text' ),
				'_multiwidget' => 1,
			)
		);

		$save( 'Old' );
		add_filter( 'the_content', fn ( $html ) => $html . wp_render_widget( 'text-2', 'wp_inactive_widgets' ) );
		$GLOBALS['wp_widget_factory']->get_widget_object( 'text' )->_register();

		$post = $this->make_post();

		$this->assertStringContainsString(
			'New',
			$this->assertTouches( array( $post ), fn () => $save( 'New' ) )['items'][ $post->ID ]['content']
		);
	}

	public function test_an_erased_commenter_leaves_the_item_that_names_them(): void {
		$list = $this->make_post( array( 'post_content' => '<!-- wp:latest-comments /-->' ) );
		$post = $this->make_post();

		wp_insert_comment(
			array(
				'comment_post_ID'      => $post->ID,
				'comment_author'       => 'Commenter',
				'comment_author_email' => 'commenter@example.com',
				'comment_content'      => 'Hello',
			)
		);

		$this->assertStringContainsString( 'Commenter', $this->item( $list )['content'] );

		$delta = $this->assertTouches(
			array( $list, $post ),
			fn () => wp_comments_personal_data_eraser( 'commenter@example.com' )
		);

		$this->assertStringNotContainsString( 'Commenter', $delta['items'][ $list->ID ]['content'] );
	}

	public function test_a_replaced_file_changes_the_stamp_of_each_item_that_uses_it(): void {
		$image = $this->make_image();
		$url   = wp_get_attachment_url( $image->ID );
		$posts = array(
			$this->make_post( array( 'meta_input' => array( '_thumbnail_id' => $image->ID ) ) ),
			$this->make_post( array( 'post_content' => "<a href=\"$url\">File</a>" ) ),
			$this->make_post( array( 'post_content' => "<div style=\"background:url('$url')\"></div>" ) ),
			$this->make_post( array( 'post_title' => 'Field' ) ),
		);

		add_filter(
			'chisel_item',
			fn ( $item ) => 'Field' === $item['title'] ? array( 'fields' => array( 'file' => $url ) ) + $item : $item
		);

		$before = array_column( $this->sync()['items'], 'mediaStamp' );
		$delta  = $this->assertTouches(
			$posts,
			function () use ( $image ) {
				file_put_contents( get_attached_file( $image->ID ), ' ', FILE_APPEND );
				clearstatcache();
				wp_update_attachment_metadata( $image->ID, wp_get_attachment_metadata( $image->ID ) );
			}
		);

		$this->assertCount( 4, array_diff( array_column( $delta['items'], 'mediaStamp' ), $before ) );
	}

	/** Adds a filter of the content that counts as a plugin's. */
	private function add_plugins_filter( string $expression ): void {
		$this->load_as_plugin( "add_filter( 'the_content', fn ( \$html ) => $expression );" );
		add_filter( 'chisel_visits_item', '__return_false' );
	}
}

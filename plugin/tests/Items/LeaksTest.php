<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;

/** What a direct render must keep back, and what it must follow. */
final class LeaksTest extends ReadingTestCase {

	private const MORE = '<p>Teaser.</p><!-- wp:more --><!--more--><!-- /wp:more --><p>The secret.</p>';

	public function test_words_in_a_members_shortcode_reach_no_excerpt(): void {
		add_shortcode( 'members', fn ( $attributes, $text ) => is_user_logged_in() ? $text : 'Log in.' );

		$paragraph = fn ( $text ) => "<!-- wp:paragraph --><p>$text</p><!-- /wp:paragraph -->";
		$words     = $paragraph( str_repeat( 'secret ', 60 ) );
		$item      = $this->rendered( $paragraph( 'Open [members]' ) . $words . $paragraph( '[/members] End' ) );

		$this->assertStringContainsString( 'Open', $item['excerpt'] );
		$this->assertStringNotContainsString( 'secret', wp_json_encode( $item ) );
	}

	public function test_words_that_a_filter_hides_only_on_the_page_reach_no_excerpt(): void {
		add_filter( 'the_content', fn ( $html ) => is_singular() ? '<p>Fish &amp; chips, for members.</p>' : $html );

		$item = $this->rendered( 'The secret.' );

		$this->assertSame( 'Fish &amp; chips, for members.', $item['excerpt'] );
		$this->assertStringNotContainsString( 'secret', wp_json_encode( $item ) );
	}

	#[TestWith( array( '<!--more-->' ) )]
	#[TestWith( array( '<span id="more-' ) )]
	public function test_a_filter_can_cut_the_text_at_the_more_tag( string $mark ): void {
		add_filter( 'the_content', fn ( $html ) => explode( $mark, $html )[0] );

		$item = $this->rendered( self::MORE );

		$this->assertSame( 'Teaser.', trim( wp_strip_all_tags( $item['content'] ) ) );
		$this->assertStringNotContainsString( 'secret', wp_json_encode( $item ) );
	}

	public function test_a_type_with_no_route_keeps_its_meta_private(): void {
		register_post_type( 'offer', array( 'public' => true ) + array( 'supports' => array( 'custom-fields' ) ) );
		register_meta( 'post', 'margin', array( 'show_in_rest' => true ) + array( 'single' => true ) );

		$meta  = array( 'meta_input' => array( 'margin' => '40%' ) );
		$offer = $this->make_post( array( 'post_type' => 'offer' ) + $meta );
		$post  = $this->make_post( $meta );

		$this->assertSame( array(), $this->item( $offer )['fields'] );
		$this->assertSame( array( 'margin' => '40%' ), $this->item( $post )['fields'] );
	}

	public function test_deleting_a_linked_file_changes_the_media_stamp(): void {
		$file  = $this->make_image();
		$post  = $this->make_post(
			array( 'post_content' => '<a href="' . wp_get_attachment_url( $file->ID ) . '">File</a>' )
		);
		$stamp = $this->item( $post )['mediaStamp'];
		$delta = $this->assertTouches( array( $post ), fn () => wp_delete_attachment( $file->ID, true ) );

		$this->assertNotSame( $stamp, $delta['items'][ $post->ID ]['mediaStamp'] );
	}

	public function test_a_filter_gives_the_byline(): void {
		add_filter( 'the_author', fn ( $name ) => get_post_meta( get_the_ID(), 'guest', true ) ?: $name );

		$post = $this->make_post();

		$this->assertArrayNotHasKey( 'account', $this->item( $post )['author'] );

		$delta  = $this->assertTouches( array( $post ), fn () => update_post_meta( $post->ID, 'guest', 'A &amp; B' ) );
		$author = $delta['items'][ $post->ID ]['author'];

		$this->assertSame(
			array( 'A & B', get_userdata( 1 )->display_name ),
			array( $author['name'], $author['account'] )
		);
	}

	public function test_a_hidden_post_that_a_shortcode_shows_is_followed(): void {
		register_post_type( 'table' );

		$table = $this->make_post( array( 'post_type' => 'table' ) );
		$post  = $this->make_post( array( 'post_content' => '[table]' ) );

		add_shortcode(
			'table',
			fn () => get_post_meta( $table->ID, 'options', true ) . get_post( $table->ID )->post_content
		);

		$this->assertTouches(
			array( $post ),
			fn () => $this->update( $table, array( 'post_content' => 'New cells' ) )
		);
	}

	public function test_a_list_follows_a_price_and_a_hidden_taxonomy(): void {
		register_taxonomy( 'visibility', 'post', array( 'public' => false ) );

		$product = $this->make_post();
		$list    = $this->make_page( 'offers', array( 'post_content' => '[prices]' ) );
		$price   = fn ( $post ) => has_term( '', 'visibility', $post ) ?: count( get_post_meta( $post->ID ) );

		add_shortcode( 'prices', fn () => implode( ', ', array_map( $price, get_posts() ) ) );

		$this->assertTouches( array( $list ), fn () => update_post_meta( $product->ID, '_price', '12' ) );
		$this->assertTouches(
			array( $list, $product ),
			fn () => wp_set_object_terms( $product->ID, 'hidden', 'visibility' )
		);
	}

	public function test_a_filter_withholds_an_item_and_is_followed(): void {
		add_filter( 'chisel_shows_item', fn ( $shows, $post ) => ! get_post_meta( $post->ID, 'embargo', true ), 10, 2 );

		$post  = $this->make_post();
		$delta = $this->assertTouches( array( $post, 'site' ), fn () => update_post_meta( $post->ID, 'embargo', '1' ) );

		$this->assertSame( array( $post->ID ), $delta['deleted'] );
	}
}

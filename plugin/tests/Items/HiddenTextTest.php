<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Items\HiddenText;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;

final class HiddenTextTest extends ReadingTestCase {

	#[TestWith( array( 'A screen of 1920x1080, and <code>640x480</code>.' ) )]
	#[TestWith( array( 'Wordpress, and "Wordpress".' ) )]
	#[TestWith( array( 'Good :D and :mrgreen: 8-)' ) )]
	#[TestWith( array( 'A brand (tm) of ours.' ) )]
	#[TestWith( array( 'Hyphenation, and a Dropcap.' ) )]
	#[TestWith( array( '<img src="https://example.com/uploads/river-300x200.jpg">' ) )]
	#[TestWith( array( '<!-- wp:query-no-results -->None<!-- /wp:query-no-results -->' ) )]
	public function test_respelling_hides_nothing( string $content ): void {
		$changes = array(
			'Hyphenation'                           => 'Hyphen&shy;ation',
			'Dropcap'                               => '<b>D</b>ropcap',
			'example.com/uploads/river-300x200.jpg' => 'cdn.example/river.webp',
		);

		$this->load_as_plugin( 'add_filter( "the_title", fn ( $title ) => $title );' );
		add_filter( 'the_content', fn ( $html ) => strtr( $html, $changes ), 99 );

		$item = $this->rendered( $content, array( 'comment_status' => 'open' ) );

		$this->assertArrayNotHasKey( 'hidesText', $item );
		$this->assertSame( 'open', $item['comments']['status'] );
	}

	#[TestWith( array( '<p>1920x1080</p>' ) )]
	#[TestWith( array( '<img src="/uploads/river-300x200.jpg">' ) )]
	#[TestWith( array( '<img src="/uploads/river.webp">' ) )]
	#[TestWith( array( '[audio mp3="https://example.com/episode.mp3?a=1"]' ) )]
	#[TestWith( array( 'https://www.youtube.com/watch?v=a1b2c3d4e5f' ) )]
	#[TestWith( array( '<iframe src="https://player.example/video/123456?h=1"></iframe>' ) )]
	public function test_a_part_that_the_page_lacks_is_hidden( string $part ): void {
		$post   = $this->make_post( array( 'post_content' => "<p>Teaser.</p>\n$part\n" ) );
		$hidden = HiddenText::of( $post, '<p>Teaser.</p>' );

		$this->assertNotEmpty( $hidden->words() );
		$this->assertTrue( $hidden->is_shown_by( wptexturize( $post->post_content ) ) );
		$this->assertFalse( $hidden->is_shown_by( '<p>Teaser.</p>' ) );
		$this->assertSame( array(), HiddenText::of( $post, $post->post_content )->words() );
	}

	public function test_a_description_is_kept_unless_it_quotes_hidden_text(): void {
		$post = $this->make_post( array( 'post_content' => '<p>Wordpress at 640x480.</p><p>Use 1920x1080.</p>' ) );
		$kept = fn ( $description ) => HiddenText::of( $post, '<p>WordPress at 640&#215;480.</p>' )
			->remove_from_seo( compact( 'description' ) )['description'];

		$this->assertNotNull( $kept( 'WordPress at 640x480.' ) );
		$this->assertNull( $kept( 'WordPress at 640×480. Use 1920×1080.' ) );
	}
}

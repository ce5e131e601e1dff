<?php

declare(strict_types=1);

namespace Chisel\Tests\Preview;

use PHPUnit\Framework\Attributes\TestWith;
use WP_Post;
use WP_REST_Response;

final class AddressesTest extends PreviewTestCase {

	private function override( WP_Post $post, string $url ): WP_REST_Response {
		return $this->rest( 'POST', 'chisel/v1/preview-override', array( 'id' => $post->ID ) + compact( 'url' ) );
	}

	public function test_a_static_site_with_no_preview_url_keeps_wordpresss_own_preview(): void {
		$this->configure( array( 'preview_url' => '' ) );
		$post = $this->make_draft();

		$shared = $this->rest( 'POST', 'chisel/v1/preview-link', array( 'id' => $post->ID ) );

		$this->assertSame( home_url( "/?p=$post->ID&preview=true" ), get_preview_post_link( $post ) );
		$this->assertSame(
			array( 409, 'chisel_no_previews' ),
			array( $shared->get_status(), $shared->get_data()['code'] )
		);
	}

	public function test_a_type_that_the_site_does_not_show_keeps_wordpresss_own_preview(): void {
		$post = $this->make_draft();
		$link = $this->share( $post );

		$this->configure( array( 'post_types' => array( 'page' ) ) );

		$this->assertStringStartsWith( home_url(), get_preview_post_link( $post ) );
		$this->assertSame(
			400,
			$this->rest( 'POST', 'chisel/v1/preview-link', array( 'id' => $post->ID ) )->get_status()
		);
		$this->assertSame( 403, $this->open( $link )->get_status() );
	}

	#[TestWith( array( ' staging.example.com/ ', 'https://staging.example.com/preview/?token=' ) )]
	#[TestWith( array( 'http://localhost:4321/landing/', 'http://localhost:4321/landing/?token=' ) )]
	#[TestWith( array( 'https://example.com/?view=wide', 'https://example.com/?view=wide&token=' ) )]
	public function test_an_override_moves_one_items_previews( string $typed, string $start ): void {
		$post = $this->make_draft();

		$this->override( $post, $typed );

		$this->assertStringStartsWith( $start, get_preview_post_link( $post ) );
		$this->assertStringStartsWith( $start, $this->share( $post ) );
		$this->assertStringStartsWith( 'https://preview.example.com/', get_preview_post_link( $this->make_draft() ) );
	}

	public function test_an_override_counts_only_for_its_chooser_unless_an_administrator_chose_it(): void {
		$contributor = $this->act_as( 'contributor' );
		$post        = $this->make_post(
			array( 'post_status' => 'draft' ) + array( 'post_author' => $contributor->ID )
		);

		$this->override( $post, 'theirs.example.com' );
		$this->assertStringStartsWith( 'https://theirs.example.com/', get_preview_post_link( $post ) );

		$this->act_as( 'administrator' );
		$this->assertStringStartsWith( 'https://preview.example.com/', get_preview_post_link( $post ) );
		$this->assertTrue(
			$this->rest( 'DELETE', 'chisel/v1/preview-link', array( 'id' => $post->ID ) )->get_data()['overrideIgnored']
		);

		$this->override( $post, 'staging.example.com' );
		$this->act_as( $contributor );
		$this->assertStringStartsWith( 'https://staging.example.com/', get_preview_post_link( $post ) );
	}

	public function test_an_override_of_version_1_is_shown_but_not_used(): void {
		$post = $this->make_draft();

		update_post_meta(
			$post->ID,
			'_chisel_preview_override',
			array( 'version' => 1 ) + array( 'url' => 'https://old.example.com' )
		);

		$this->assertStringStartsWith( 'https://preview.example.com/', get_preview_post_link( $post ) );
		$this->assertSame(
			'https://old.example.com',
			$this->rest( 'DELETE', 'chisel/v1/preview-link', array( 'id' => $post->ID ) )->get_data()['override']
		);
	}

	public function test_an_empty_override_goes_back_to_the_usual_place(): void {
		$post = $this->make_draft();

		$this->override( $post, 'staging.example.com' );
		$this->override( $post, ' ' );

		$this->assertStringStartsWith( 'https://preview.example.com/', get_preview_post_link( $post ) );
	}

	#[TestWith( array( 'javascript:alert(1)' ) )]
	#[TestWith( array( 'not an address' ) )]
	#[TestWith( array( 'https://user:password@example.com' ) )]
	public function test_a_bad_override_is_refused_and_the_old_one_stays( string $typed ): void {
		$post = $this->make_draft();
		$this->override( $post, 'staging.example.com' );

		$this->assertSame( 400, $this->override( $post, $typed )->get_status() );
		$this->assertStringStartsWith( 'https://staging.example.com/', get_preview_post_link( $post ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Preview;

use Chisel\Preview\Grant;
use Chisel\Preview\Tokens;
use PHPUnit\Framework\Attributes\TestWith;
use WP_REST_Response;

final class TokensTest extends PreviewTestCase {

	private function assertRefused( WP_REST_Response $response, string $code = 'chisel_preview_invalid' ): void {
		$this->assertSame(
			array( 403, $code ),
			array( $response->get_status(), $response->get_data()['code'] ?? null )
		);
		$this->assertStringNotContainsString( 'Some text', wp_json_encode( $response->get_data() ) );
	}

	#[TestWith( array( 'draft' ) )]
	#[TestWith( array( 'pending' ) )]
	#[TestWith( array( 'future' ) )]
	#[TestWith( array( 'private' ) )]
	#[TestWith( array( 'publish' ) )]
	public function test_a_link_shows_its_item_as_if_it_were_published( string $status ): void {
		$post = $this->make_post(
			array(
				'post_title'  => 'Plans',
				'post_status' => $status,
				'post_date'   => 'future' === $status ? '2099-01-01 10:00:00' : '',
			)
		);

		$link = get_preview_post_link( $post );
		$item = $this->item_at( $link );

		$this->assertStringStartsWith( 'https://preview.example.com/preview/?token=', $link );
		$this->assertSame(
			array( $post->ID, 'Plans', '/plans/' ),
			array( $item['id'], $item['title'], $item['path'] )
		);
		$this->assertStringContainsString( 'Some text.', $item['content'] );
	}

	public function test_an_untitled_draft_with_no_slug_has_a_path_and_is_dated_now(): void {
		$post = $this->make_draft( array( 'post_title' => '' ) );
		$GLOBALS['wpdb']->update(
			$GLOBALS['wpdb']->posts,
			array( 'post_date' => '2001-01-01 00:00:00' ),
			array( 'ID' => $post->ID )
		);
		clean_post_cache( $post );

		$item = $this->item_at( get_preview_post_link( $post ) );

		$this->assertStringStartsWith( "/$post->ID", $item['path'] );
		$this->assertGreaterThan( time() - HOUR_IN_SECONDS, strtotime( $item['published'] ) );
	}

	public function test_a_token_is_enough_when_the_api_is_private_and_the_reply_is_not_cached(): void {
		$this->configure( array( 'private_api' => true ) );

		$response = $this->open( $this->share( $this->make_draft() ) );

		$this->assertSame( 200, $response->get_status() );
		$this->assertStringContainsString( 'no-store', $response->get_headers()['Cache-Control'] );
	}

	public function test_a_missing_or_malformed_token_is_refused_even_for_an_editor(): void {
		$this->assertRefused( $this->rest( 'GET', 'chisel/v1/preview' ) );

		foreach ( array( '', 'v1', str_repeat( 'a', 10000 ), array( 'a' ) ) as $token ) {
			$this->assertRefused( $this->rest( 'GET', 'chisel/v1/preview', compact( 'token' ) ) );
		}
	}

	public function test_a_token_with_any_one_character_changed_is_refused(): void {
		$this->make_draft();
		$token = $this->token_in( $this->share( $this->make_draft() ) );

		foreach ( str_split( $token ) as $index => $character ) {
			$this->assertRefused(
				$this->open( '?token=' . substr_replace( $token, '1' === $character ? '0' : '1', $index, 1 ) )
			);
		}
	}

	public function test_an_expired_token_says_so(): void {
		$token = ( new Tokens() )->sign(
			new Grant( $this->make_draft()->ID, get_current_user_id(), time() - 1, false )
		);

		$this->assertRefused( $this->open( "?token=$token" ), 'chisel_preview_expired' );
	}

	public function test_a_shared_link_outlasts_an_editors_own(): void {
		$post   = $this->make_draft();
		$shared = $this->rest( 'POST', 'chisel/v1/preview-link', array( 'id' => $post->ID ) )->get_data();
		$ends   = fn ( string $url ): int => ( new Tokens() )->read( $this->token_in( $url ) )->expires;

		$this->assertSame( strtotime( $shared['expires'] ), $ends( $shared['url'] ) );
		$this->assertEqualsWithDelta( time() + WEEK_IN_SECONDS, $ends( $shared['url'] ), 600 );
		$this->assertEqualsWithDelta( time() + 8 * HOUR_IN_SECONDS, $ends( get_preview_post_link( $post ) ), 600 );
	}

	public function test_revoking_ends_every_link_to_that_item_and_to_no_other(): void {
		$post  = $this->make_draft();
		$old   = array( $this->share( $post ), get_preview_post_link( $post ) );
		$other = $this->share( $this->make_draft() );

		$reply = $this->rest( 'DELETE', 'chisel/v1/preview-link', array( 'id' => $post->ID ) );

		$this->assertNull( $reply->get_data()['sharedUntil'] );
		$this->assertSame( $post->ID, $this->item_at( $this->share( $post ) )['id'] );
		$this->assertSame( 200, $this->open( $other )->get_status() );
		array_map( fn ( string $url ) => $this->assertRefused( $this->open( $url ) ), $old );
	}

	public function test_a_link_ends_with_its_item(): void {
		$post = $this->make_draft();
		$link = $this->share( $post );

		wp_trash_post( $post->ID );
		$this->assertRefused( $this->open( $link ) );

		wp_delete_post( $post->ID, true );
		$this->assertRefused( $this->open( $link ) );
	}

	public function test_a_link_ends_when_its_maker_loses_the_right_to_edit(): void {
		$maker = $this->act_as( $this->make_user( 'editor' ) );
		$link  = $this->share( $this->make_draft() );

		$maker->set_role( 'subscriber' );

		$this->assertRefused( $this->open( $link ) );
	}

	#[TestWith( array( 'visitor', 401 ) )]
	#[TestWith( array( 'subscriber', 403 ) )]
	#[TestWith( array( 'author', 403 ) )]
	#[TestWith( array( 'editor', 200 ) )]
	#[TestWith( array( 'administrator', 200 ) )]
	public function test_only_those_who_can_edit_an_item_get_or_manage_its_links( string $role, int $status ): void {
		$post   = $this->make_draft();
		$params = array(
			'id'  => $post->ID,
			'url' => '',
		);
		$this->act_as( $role );

		$this->assertSame( $status, $this->rest( 'POST', 'chisel/v1/preview-link', $params )->get_status() );
		$this->assertSame( $status, $this->rest( 'DELETE', 'chisel/v1/preview-link', $params )->get_status() );
		$this->assertSame( $status, $this->rest( 'POST', 'chisel/v1/preview-override', $params )->get_status() );
		$this->assertSame( 200 === $status, str_contains( get_preview_post_link( $post ), 'token=' ) );
	}

	public function test_no_reply_about_a_post_holds_a_token_that_could_end_up_in_content(): void {
		foreach ( array( $this->make_draft(), $this->make_post() ) as $post ) {
			$this->share( $post );
			$reply = $this->rest( 'GET', "wp/v2/posts/$post->ID", array( 'context' => 'edit' ) );

			$this->assertSame( 200, $reply->get_status() );
			$this->assertStringNotContainsString( 'token', wp_json_encode( $reply->get_data() ) );
		}
	}
}

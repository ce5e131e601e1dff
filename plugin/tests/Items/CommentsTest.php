<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Settings\Settings;
use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\TestWith;
use WP_Post;

final class CommentsTest extends ReadingTestCase {

	private WP_Post $post;

	protected function setUp(): void {
		parent::setUp();

		update_option( 'show_avatars', 1 );
		$this->post = $this->make_post( array( 'comment_status' => 'open' ) );
	}

	public function test_only_approved_comments_are_given_and_nothing_of_who_wrote_them(): void {
		$first = $this->comment( array( 'comment_author' => 'reader@private.example' ) );
		$reply = $this->comment( array( 'comment_parent' => $first ) );

		$this->comment( array( 'comment_approved' => 0 ) );
		$this->comment( array( 'comment_approved' => 'spam' ) );
		$this->comment( array( 'comment_type' => 'order_note' ) );

		$item = $this->item( $this->post );

		$this->assertSame(
			array(
				$first => null,
				$reply => $first,
			),
			array_column( $item['comments']['items'], 'parent', 'id' )
		);
		$this->assertDoesNotMatchRegularExpression( '/private\.example|192\.0\.2|avatar/', wp_json_encode( $item ) );
	}

	public function test_avatars_are_given_once_the_site_chooses_them(): void {
		$this->comment();

		$delta = $this->delta( fn () => ( new Settings() )->update( array( 'comment_avatars' => true ) ) );

		$this->assertStringContainsString(
			'gravatar.com',
			$delta['items'][ $this->post->ID ]['comments']['items'][0]['avatar']
		);
	}

	public function test_an_item_with_a_password_has_no_comments(): void {
		$this->comment();
		$this->update( $this->post, array( 'post_password' => 'secret' ) );

		$this->assertArrayNotHasKey( 'comments', $this->item( $this->post ) );
	}

	public function test_approving_editing_and_removing_each_render_the_item_alone(): void {
		$id   = $this->comment( array( 'comment_approved' => 0 ) );
		$only = array( $this->post );
		$edit = array(
			'comment_ID'      => $id,
			'comment_content' => 'Edited',
		);

		$this->make_post( array( 'post_content' => '<!-- wp:latest-posts /-->' ) );
		$this->assertTouches( $only, fn () => wp_set_comment_status( $id, 'approve' ) );
		$this->assertTouches( $only, fn () => wp_update_comment( $edit ) );
		$this->assertTouches( $only, fn () => wp_spam_comment( $id ) );
	}

	#[TestWith( array( 0 ) )]
	#[TestWith( array( 'spam' ) )]
	public function test_a_comment_that_is_not_approved_starts_no_build( int|string $status ): void {
		$fields = array( 'comment_approved' => $status );

		$this->assertTouches( array(), fn () => wp_delete_comment( $this->comment( $fields ) ) );
	}

	public function test_while_comments_are_off_they_are_neither_given_nor_followed(): void {
		( new Settings() )->update( array( 'comments' => false ) );

		$this->assertTouches( array(), fn () => $this->comment() );
		$this->assertArrayNotHasKey( 'comments', $this->item( $this->post ) );
	}

	public function test_the_discussion_settings_are_followed(): void {
		$delta = $this->delta( fn () => update_option( 'comment_registration', 1 ) );

		$this->assertSame( 'login', $delta['items'][ $this->post->ID ]['comments']['status'] );
	}

	private function comment( array $fields = array() ): int {
		return wp_insert_comment(
			$fields + array(
				'comment_post_ID'      => $this->post->ID,
				'comment_author'       => 'Reader',
				'comment_author_email' => 'reader@private.example',
				'comment_author_IP'    => '192.0.2.7',
				'comment_content'      => 'Hello',
			)
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Editor;

use Chisel\Results\StaysInWordPress;
use Chisel\Tests\TestCase;
use WP_HTML_Tag_Processor;
use WP_Post;

final class ClassicBoxTest extends TestCase {

	protected function tearDown(): void {
		$_POST = array();
		parent::tearDown();
	}

	public function test_the_form_turns_the_switch_on_and_off(): void {
		$this->act_as( 'editor' );
		$post = $this->make_post();

		$this->assertTrue( $this->stays_after( $post, $this->form( $post, '1' ) ) );
		$this->assertFalse( $this->stays_after( $post, $this->form( $post, '0' ) ) );
	}

	public function test_a_save_without_the_field_leaves_the_switch_alone(): void {
		$this->act_as( 'editor' );
		$post = $this->make_post();
		$this->stays_after( $post, $this->form( $post, '1' ) );

		$this->assertTrue( $this->stays_after( $post, array() ) );
		$this->assertTrue( $this->stays_after( $post, $this->form( $post, null ) ) );
	}

	public function test_the_switch_needs_the_nonce_of_that_post(): void {
		$this->act_as( 'editor' );
		$post = $this->make_post();

		$this->assertFalse( $this->stays_after( $post, array( 'chisel_stays_in_wordpress' => '1' ) ) );
		$this->assertFalse( $this->stays_after( $post, $this->form( $this->make_post(), '1' ) ) );
	}

	public function test_the_switch_needs_the_right_to_edit_the_post(): void {
		$post = $this->make_post();
		$this->act_as( 'author' );

		$this->assertFalse( $this->stays_after( $post, $this->form( $post, '1' ) ) );
	}

	public function test_a_revision_does_not_save_the_switch(): void {
		$this->act_as( 'editor' );
		$post  = $this->make_post();
		$_POST = $this->form( $post, '1' );

		$this->assertIsInt( _wp_put_post_revision( $post, true ) );
		$this->assertFalse( StaysInWordPress::applies_to( $post ) );
	}

	/** The fields that the box adds to a post's form. */
	private function form( WP_Post $post, ?string $stays ): array {
		ob_start();
		StaysInWordPress::print_nonce_field( $post );
		$nonce = new WP_HTML_Tag_Processor( ob_get_clean() );
		$nonce->next_tag();

		return array(
			$nonce->get_attribute( 'name' ) => $nonce->get_attribute( 'value' ),
			'chisel_stays_in_wordpress'     => $stays,
		);
	}

	private function stays_after( WP_Post $post, array $form ): bool {
		$_POST = $form;
		wp_update_post( array( 'ID' => $post->ID ) );

		return StaysInWordPress::applies_to( $post );
	}
}

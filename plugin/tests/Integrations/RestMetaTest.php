<?php

declare(strict_types=1);

namespace Chisel\Tests\Integrations;

use Chisel\Tests\ReadingTestCase;

final class RestMetaTest extends ReadingTestCase {

	public function test_only_meta_that_rest_shows_to_visitors_is_a_field_and_a_change(): void {
		$register = fn ( string $key, mixed $show_in_rest, string $type = 'string' ) => register_post_meta(
			'post',
			$key,
			compact( 'show_in_rest', 'type' ) + array( 'single' => true )
		);

		$register( 'price', true, 'integer' );
		$register( 'cost', false );
		$register( 'note', array( 'schema' => array( 'context' => array( 'edit' ) ) ) );

		$post = $this->make_post(
			array( 'meta_input' => array_fill_keys( array( 'price', 'cost', 'note', 'other' ), '5' ) )
		);

		$this->assertSame( array( 'price' => 5 ), $this->item( $post )['fields'] );
		$this->assertTouches( array( $post ), fn () => update_post_meta( $post->ID, 'price', 6 ) );
		$this->assertTouches( array( $post ), fn () => delete_post_meta_by_key( 'price' ) );
		$this->assertTouches( array(), fn () => update_post_meta( $post->ID, 'cost', 6 ) );
	}
}

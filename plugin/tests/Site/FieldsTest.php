<?php

declare(strict_types=1);

namespace Chisel\Tests\Site;

use Chisel\Tests\ReadingTestCase;

final class FieldsTest extends ReadingTestCase {

	public function test_the_sites_fields_follow_the_options_and_posts_that_they_read(): void {
		$notice = $this->make_post( array( 'post_status' => 'private' ) );

		$this->load_as_plugin(
			"add_filter( 'chisel_site_fields', fn () => array(
				'phone'  => get_option( 'phone' ),
				'notice' => get_post( $notice->ID )->post_title,
			) );"
		);

		$this->assertTouches( array( 'site' ), fn () => update_option( 'phone', '123' ) );

		$delta = $this->assertTouches(
			array( 'site' ),
			fn () => $this->update( $notice, array( 'post_title' => 'Shut' ) )
		);

		$this->assertSame( array( '123', 'Shut' ), array_values( $delta['site']['fields'] ) );
	}

	public function test_an_item_describes_the_public_images_in_its_fields_and_follows_them(): void {
		$draft  = $this->make_post( array( 'post_status' => 'draft' ) );
		$image  = $this->make_image();
		$hidden = $this->make_image( 40, 30, array( 'post_parent' => $draft->ID ) );
		$fields = array( 'rows' => array( $image->ID, (string) $hidden->ID, $draft->ID ) );
		$post   = $this->make_post();

		add_filter(
			'chisel_item',
			fn ( $item ) => $item['id'] === $post->ID ? array( 'fields' => $fields ) + $item : $item
		);

		$this->assertSame( array( $image->ID ), array_keys( $this->item( $post )['fieldImages'] ) );
		$this->assertTouches(
			array( $post ),
			fn () => update_post_meta( $image->ID, '_wp_attachment_image_alt', 'Blue' )
		);

		$delta = $this->delta( fn () => wp_publish_post( $draft ) );

		$this->assertCount( 2, $delta['items'][ $post->ID ]['fieldImages'] );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Replies;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;

final class ItemsPageTest extends ReadingTestCase {

	public function test_posts_of_one_date_appear_once_each_newest_first_sticky_or_not(): void {
		$ids = array_map(
			fn () => $this->make_post( array( 'post_date' => '2020-01-01 00:00:00' ) )->ID,
			range( 1, 12 )
		);

		stick_post( $ids[3] );
		$this->make_page( 'about' );

		$pages = array_map( fn ( $page ) => $this->listing( compact( 'page' ) ), array( 1, 2, 3 ) );

		$this->assertSame(
			array( ...array_chunk( array_reverse( $ids ), 10 ), array() ),
			array_column( $pages, 'order' )
		);
		$this->assertSame( $pages[0]['order'], array_keys( $pages[0]['items'] ) );
		$this->assertSame( array( 12, 2 ), array( $pages[2]['totalItems'], $pages[2]['totalPages'] ) );
		$this->assertEquals( (object) array(), $pages[2]['items'] );
	}

	public function test_an_id_finds_an_item_of_any_type_unless_a_type_is_given(): void {
		$id = $this->make_page( 'about' )->ID;

		$this->assertSame( array( $id ), $this->listing( compact( 'id' ) )['order'] );
		$this->assertSame( array(), $this->listing( compact( 'id' ) + array( 'type' => 'post' ) )['order'] );
	}

	public function test_nothing_that_is_not_public_comes_back_even_to_an_administrator(): void {
		$hidden = array(
			...array_map(
				fn ( $status ) => $this->make_post( array( 'post_status' => $status ) ),
				array( 'draft', 'pending', 'private', 'trash' )
			),
			...array_map(
				fn ( $type ) => $this->make_post( array( 'post_type' => $type ) ),
				array( 'wp_block', 'revision', 'nav_menu_item' )
			),
			$this->make_post( array( 'post_date' => '2099-01-01 00:00:00' ) ),
			$this->make_file(),
		);

		$this->act_as( 'administrator' );

		foreach ( $hidden as $post ) {
			$this->assertSame( 0, $this->listing( array( 'id' => $post->ID ) )['totalItems'] );
		}

		$this->assertSame( array(), $this->sync()['items'] );
	}

	public function test_fields_narrows_a_reply(): void {
		$id = $this->make_post( array( 'post_title' => 'Hello' ) )->ID;

		$this->assertSame(
			array( 'items' => array( $id => array( 'title' => 'Hello' ) ) ),
			$this->listing( array( '_fields' => "items.$id.title" ) )
		);
	}

	#[DataProvider( 'bad_arguments' )]
	public function test_a_bad_argument_gets_a_400_that_names_it( string $route, string $name, mixed $value ): void {
		$response = $this->rest( 'GET', "chisel/v1/$route", array( $name => $value ) );

		$this->assertSame( 400, $response->get_status() );
		$this->assertSame( array( $name ), array_keys( $response->get_data()['data']['params'] ) );
	}

	public static function bad_arguments(): array {
		return array(
			...array_map(
				fn ( $type ) => array( 'get_items', 'type', $type ),
				array( 'nothing', 'wp_block', 'revision', 'attachment', 'any', array( 'post' ) )
			),
			array( 'get_items', 'id', 'abc' ),
			array( 'get_items', 'id', '-1' ),
			array( 'get_items', 'id', '1e30' ),
			array( 'get_items', 'page', '0' ),
			array( 'get_items', 'page', '99999999999999999999' ),
			array( 'get_items', 'per_page', '101' ),
			array( 'get_items', 'per_page', '1.5' ),
			array( 'changes', 'per_page', '501' ),
			array( 'changes', 'since', array( 'x' ) ),
		);
	}

	private function listing( array $arguments ): array {
		return $this->rest( 'GET', 'chisel/v1/get_items', $arguments )->get_data();
	}
}

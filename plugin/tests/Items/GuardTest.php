<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;
use RuntimeException;

final class GuardTest extends ReadingTestCase {

	#[DataProvider( 'bad_shortcodes' )]
	public function test_a_bad_shortcode_harms_neither_its_item_nor_the_others(
		callable $shortcode,
		string $content,
		?string $warning,
	): void {
		add_shortcode( 'bad', $shortcode );

		$bad   = $this->make_post( array( 'post_content' => 'A [bad] B' ) );
		$good  = $this->make_post( array( 'post_content' => 'Fine' ) );
		$items = $this->sync()['items'];

		$this->assertSame( "<p>$content</p>\n", $items[ $bad->ID ]['content'] );
		$this->assertSame(
			$warning ? array( "The shortcode [bad] $warning." ) : array(),
			$items[ $bad->ID ]['warnings']
		);
		$this->assertSame(
			array( "<p>Fine</p>\n", array() ),
			array( $items[ $good->ID ]['content'], $items[ $good->ID ]['warnings'] )
		);
	}

	public static function bad_shortcodes(): array {
		$failed = 'failed, and its part was left out';

		return array(
			'echoes'               => array(
				fn () => printf( 'noise' ) ? '' : '',
				'A noise B',
				'printed its output instead of returning it',
			),
			'leaves a buffer open' => array( fn () => ob_start() ? 'open' : '', 'A open B', null ),
			'raises a notice'      => array(
				fn () => trigger_error( '/secret/path' ) ? 'ok' : '',
				'A ok B',
				'raised a PHP notice',
			),
			'throws'               => array( fn () => throw new RuntimeException( 'password=x' ), 'A  B', $failed ),
			'calls wp_die'         => array( fn () => wp_die( 'No' ), 'A  B', $failed ),
			'contains itself'      => array( fn () => do_shortcode( '[bad]' ), 'A  B', $failed ),
			'gives invalid UTF-8'  => array( fn () => "caf\xE9", "A caf\u{FFFD} B", null ),
		);
	}

	public function test_a_block_that_throws_is_left_out(): void {
		$callback = fn () => throw new RuntimeException();
		$type     = register_block_type( 'shop/cart', array( 'render_callback' => $callback ) );
		$item     = $this->rendered( '<!-- wp:shop/cart /--><p>Rest</p>' );

		$this->assertSame( '<p>Rest</p>', $item['content'] );
		$this->assertSame( array( 'The block shop/cart failed, and its part was left out.' ), $item['warnings'] );
		$this->assertSame( $callback, $type->render_callback );
	}

	public function test_a_filter_that_throws_on_one_item_leaves_the_next_its_paragraphs(): void {
		add_filter(
			'the_content',
			fn ( $html ) => str_contains( $html, 'Bad' ) ? throw new RuntimeException() : $html
		);

		$bad   = $this->make_post( array( 'post_content' => '<!-- wp:paragraph --><p>Bad</p><!-- /wp:paragraph -->' ) );
		$good  = $this->make_post( array( 'post_content' => 'Fine' ) );
		$items = $this->sync()['items'];

		$this->assertArrayNotHasKey( $bad->ID, $items );
		$this->assertSame( "<p>Fine</p>\n", $items[ $good->ID ]['content'] );
	}

	public function test_a_filter_that_throws_on_all_content_fails_the_read_and_stores_nothing(): void {
		$post   = $this->make_post( array( 'post_content' => 'Fine' ) );
		$broken = fn () => throw new RuntimeException();

		add_filter( 'the_content', $broken );
		$this->assertSame( 500, $this->rest( 'GET', 'chisel/v1/changes' )->get_status() );

		remove_filter( 'the_content', $broken );
		$this->assertSame( "<p>Fine</p>\n", $this->item( $post )['content'] );
	}
}

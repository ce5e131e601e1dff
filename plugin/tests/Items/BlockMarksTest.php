<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Settings\Settings;
use Chisel\Tests\ReadingTestCase;

final class BlockMarksTest extends ReadingTestCase {

	private const GROUP = '<!-- wp:group {"note":"a --\u003e \u003cb\u003e [gallery]"} --><div class="wp-block-group">'
		. '<!-- wp:paragraph {"secret":"hush"} --><p>Inside</p><!-- /wp:paragraph --></div><!-- /wp:group -->';

	private function ask_for( string $names, ?int $time = null, ?string $secret = null ): int {
		$time    ??= time();
		$secret  ??= ( new Settings() )->secret();
		$signature = "$time." . hash_hmac( 'sha256', "chisel-blocks.$names.$time", $secret );

		return $this->rest( 'POST', 'chisel/v1/block-attributes', compact( 'names', 'signature' ) )->get_status();
	}

	public function test_only_a_block_that_is_asked_for_has_its_attributes_published(): void {
		$post = $this->make_post( array( 'post_content' => self::GROUP ) );
		$this->make_post();

		$this->assertStringNotContainsString( '<!--', $this->item( $post )['content'] );

		$delta = $this->assertTouches( array( $post, 'site' ), fn () => $this->ask_for( 'core/group' ) );
		$item  = $delta['items'][ $post->ID ];

		preg_match( '#<!--/chisel:block (.*) -->$#', $item['content'], $closing );

		$this->assertSame( 'a --> <b> [gallery]', json_decode( $closing[1], true )['attributes']['note'] );
		$this->assertMatchesRegularExpression(
			'#<!--chisel:block--><p[^>]*>Inside</p><!--/chisel:block-->#',
			$item['content']
		);
		$this->assertStringNotContainsString( 'hush', wp_json_encode( $item ) );
		$this->assertSame( 'Inside', $item['description'] );
		$this->assertSame( array( 'chisel/callout', 'core/group' ), $delta['site']['blocks']['withAttributes'] );
		$this->assertSame( 'href', $delta['site']['blocks']['sources']['core/button']['url']['attribute'] );

		$this->assertTouches(
			array( $post, 'site' ),
			fn () => ( new Settings() )->update( array( 'block_attributes' => array() ) )
		);
	}

	public function test_a_block_that_a_plugin_hides_has_none(): void {
		$this->ask_for( 'core/group' );
		add_filter( 'render_block_core/group', '__return_empty_string' );

		$this->assertSame( '', $this->rendered( self::GROUP )['content'] );
	}

	public function test_asking_needs_the_secret_a_recent_time_and_the_names_of_blocks(): void {
		$this->assertSame(
			array( 403, 403, 400 ),
			array(
				$this->ask_for( 'core/group', null, 'wrong' ),
				$this->ask_for( 'core/group', time() - 600 ),
				$this->ask_for( 'core/group,<b>' ),
			)
		);
		$this->assertSame( array( 'chisel/callout' ), ( new Settings() )->get( 'block_attributes' ) );
	}

	public function test_every_post_of_a_paginated_query_loop_stays_in_reach(): void {
		$loop = fn ( array $query ) => $this->rendered(
			'<!-- wp:query ' . wp_json_encode( array( 'query' => $query + array( 'perPage' => 1 ) ) ) . ' --><div>'
			. '<!-- wp:post-template --><!-- wp:post-title /--><!-- /wp:post-template -->'
			. '<!-- wp:query-pagination --><!-- wp:query-pagination-next /--><!-- /wp:query-pagination -->'
			. '</div><!-- /wp:query -->'
		)['content'];
		$term = $this->make_term( 'Moss' );

		foreach ( array( 'one', 'two' ) as $slug ) {
			$this->make_page( $slug );
			$this->make_post( array( 'post_category' => array( $term->term_id ) ) );
		}

		$this->assertStringContainsString( '?post_type=post">All Posts</a>', $loop( array( 'postType' => 'post' ) ) );
		$this->assertStringContainsString( '>Moss</a>', $loop( array( 'categoryIds' => array( $term->term_id ) ) ) );
		$this->assertSame( 2, substr_count( $loop( array( 'postType' => 'page' ) ), 'wp-block-post-title' ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Tests\ReadingTestCase;
use PHPUnit\Framework\Attributes\DataProvider;

final class ItemTest extends ReadingTestCase {

	public function test_an_item_starts_with_the_seven_plain_fields(): void {
		update_option( 'timezone_string', 'Asia/Tokyo' );

		$image = $this->make_file();
		$post  = $this->make_post(
			array(
				'post_title'    => 'Hello',
				'post_date'     => '2024-05-17 09:30:00',
				'post_category' => array( $this->make_term( 'R & D' )->term_id ),
				'meta_input'    => array( '_thumbnail_id' => $image->ID ),
			)
		);

		$item = $this->item( $post );

		$this->assertSame(
			array( 'title', 'slug', 'date', 'image', 'excerpt', 'content', 'category' ),
			array_slice( array_keys( $item ), 0, 7 )
		);
		$this->assertSame( '2024-05-17 09:30:00', $item['date'] );
		$this->assertSame( '2024-05-17T09:30:00+09:00', $item['published'] );
		$this->assertSame( array( 'R & D' ), $item['category'] );
		$this->assertSame( '/category/r-d/', $item['terms']['category'][0]['path'] );
		$this->assertSame( wp_get_attachment_url( $image->ID ), $item['image'] );
		$this->assertSame( 800, $item['featuredImage']['width'] );
		$this->assertSame( array( 'core/paragraph' ), $item['blocks'] );
	}

	#[DataProvider( 'titles' )]
	public function test_a_title_is_html_and_also_plain_text( string $typed, string $html, string $text ): void {
		$item = $this->rendered( '', array( 'post_title' => $typed ) );

		$this->assertSame( array( $html, $text ), array( $item['title'], $item['titleText'] ) );
	}

	public static function titles(): array {
		return array(
			'signs'      => array(
				'Tom & Jerry -- "1 < 2" </script>',
				'Tom &#038; Jerry &#8212; &#8220;1 &lt; 2&#8221; &lt;/script>',
				'Tom & Jerry — “1 < 2” </script>',
			),
			'formatting' => array( 'A <em>big</em> day', 'A <em>big</em> day', 'A big day' ),
			'entities'   => array( '&lt;b&gt; 50% \\ 😀', '&lt;b&gt; 50% \\ 😀', '<b> 50% \\ 😀' ),
		);
	}

	public function test_a_protected_item_holds_nothing_of_its_body_even_for_one_who_knows_the_password(): void {
		register_post_meta(
			'post',
			'note',
			array(
				'show_in_rest' => true,
				'single'       => true,
			)
		);

		$post = $this->make_post(
			array(
				'post_title'    => 'Locked',
				'post_password' => 'sesame',
				'post_excerpt'  => 'hidden',
				'post_content'  => '<!-- wp:group {"layout":{"type":"flex"}} -->'
					. '<div class="wp-block-group">hidden</div><!-- /wp:group -->',
				'meta_input'    => array( 'note' => 'hidden' ),
			)
		);

		$this->make_post( array( 'post_content' => '<!-- wp:latest-posts {"displayPostContent":true} /-->' ) );

		require_once ABSPATH . WPINC . '/class-phpass.php';
		$_COOKIE[ 'wp-postpass_' . COOKIEHASH ] = ( new \PasswordHash( 8, true ) )->HashPassword( 'sesame' );
		$this->assertFalse( post_password_required( $post ) );

		$items = $this->sync()['items'];
		$item  = $items[ $post->ID ];

		$this->assertDoesNotMatchRegularExpression( '/hidden|sesame/', wp_json_encode( $items ) );
		$this->assertSame(
			array( true, 'Locked', '', array() ),
			array( $item['protected'], $item['title'], $item['css'], $item['blocks'] )
		);
	}

	public function test_blocks_that_show_other_posts_show_nothing_hidden_even_to_an_administrator(): void {
		$secret = array(
			'post_title'   => 'secret',
			'post_content' => 'secret',
		);

		foreach ( array( 'draft', 'private', 'pending' ) as $status ) {
			$this->make_post( $secret + array( 'post_status' => $status ) );
		}

		$this->make_post( $secret + array( 'post_date' => '2099-01-01 00:00:00' ) );
		$this->make_post( array( 'post_title' => 'Locked' ) + array( 'post_password' => 'sesame' ) + $secret );

		$page    = $this->make_page( 'secret', array( 'post_status' => 'private' ) );
		$pattern = $this->make_post( $secret + array( 'post_type' => 'wp_block' ) + array( 'post_status' => 'draft' ) );
		$blocks  = array(
			'<!-- wp:query {"query":{"postType":"post"}} --><div><!-- wp:post-template -->',
			'<!-- wp:post-title /--><!-- wp:post-excerpt /--><!-- wp:post-content /-->',
			'<!-- /wp:post-template --></div><!-- /wp:query --><!-- wp:latest-posts /--><!-- wp:page-list /-->',
			"<!-- wp:block {\"ref\":$pattern->ID} /-->",
			"<!-- wp:navigation-link {\"label\":\"secret\",\"kind\":\"post-type\",\"id\":$page->ID} /-->",
		);

		$list = $this->make_page( 'list', array( 'post_content' => implode( $blocks ) ) );

		$this->act_as( 'administrator' );
		$all = $this->sync();

		$this->assertStringContainsString( 'Locked', $all['items'][ $list->ID ]['content'] );
		$this->assertDoesNotMatchRegularExpression(
			'/secret|sesame/i',
			wp_json_encode( array( $all['items'], $all['site']['menus'] ) )
		);
	}

	public function test_nothing_of_the_asker_reaches_an_item(): void {
		add_shortcode(
			'who',
			fn () => implode(
				'|',
				array(
					get_current_user_id(),
					home_url(),
					$_SERVER['HTTP_HOST'],
					$_GET['q'] ?? 'none',
					wp_is_mobile() ? 'phone' : 'any',
				)
			)
		);

		$post     = $this->make_post( array( 'post_content' => '[who]' ) );
		$expected = '0|' . home_url() . "|{$_SERVER['HTTP_HOST']}|none|any";
		$admin    = $this->act_as( 'administrator' );

		$_GET['q']                  = 'mine';
		$_SERVER['HTTPS']           = 'on';
		$_SERVER['HTTP_HOST']       = 'other.example';
		$_SERVER['HTTP_USER_AGENT'] = 'Mobile';

		$this->assertSame( $expected, trim( $this->item( $post )['content'] ) );
		$this->assertSame(
			array( $admin->ID, 'mine', 'other.example' ),
			array( get_current_user_id(), $_GET['q'], $_SERVER['HTTP_HOST'] )
		);
	}

	public function test_an_item_is_in_the_language_of_the_site_and_not_of_the_asker(): void {
		add_shortcode( 'language', 'determine_locale' );
		update_user_meta( $this->act_as( 'editor' )->ID, 'locale', 'de_DE' );

		$_GET['_locale']        = 'user';
		$_SERVER['HTTP_ACCEPT'] = 'application/json';

		$this->assertSame( 'de_DE', determine_locale() );
		$this->assertSame( 'en_US', trim( $this->rendered( '[language]' )['content'] ) );
	}

	public function test_a_plugin_that_hides_content_on_its_own_page_hides_it_here(): void {
		add_filter(
			'the_content',
			fn ( $html ) => is_singular() && in_the_loop() && is_main_query() ? 'Members only' : $html
		);

		$this->assertSame( 'Members only', $this->rendered( 'For members' )['content'] );
	}

	public function test_a_parent_that_is_not_public_is_not_named(): void {
		$public  = $this->make_page( 'public' );
		$private = $this->make_page( 'private', array( 'post_status' => 'private' ) );

		$this->assertSame(
			$public->ID,
			$this->item( $this->make_page( 'a', array( 'post_parent' => $public->ID ) ) )['parent']
		);
		$this->assertNull( $this->item( $this->make_page( 'b', array( 'post_parent' => $private->ID ) ) )['parent'] );
	}

	public function test_every_page_of_a_split_post_is_in_its_content(): void {
		$item = $this->rendered( "One\n\n<!--more-->\n\nTwo\n\n<!--nextpage-->\n\nThree" );

		$this->assertSame( "<p>One</p>\n<p>Two</p>\n<p>Three</p>\n", $item['content'] );
		$this->assertSame( 'One', $item['excerpt'] );
	}

	#[DataProvider( 'long_posts' )]
	public function test_the_excerpt_has_the_words_that_wordpress_would_take( string $content ): void {
		$post = $this->make_post( array( 'post_content' => $content ) );
		$item = $this->item( $post );

		$this->assertSame( str_replace( ' [&hellip;]', '…', get_the_excerpt( $post ) ), $item['excerpt'] );
		$this->assertLessThanOrEqual( 160, mb_strlen( $item['description'] ) );
		$this->assertStringStartsWith( rtrim( $item['description'], '…' ), $item['excerpt'] );
	}

	public static function long_posts(): array {
		$paragraph = fn ( string $word, int $times ) => '<!-- wp:paragraph --><p>' . str_repeat(
			"$word ",
			$times
		) . "end</p><!-- /wp:paragraph -->\n\n";

		return array(
			'paragraphs'  => array( $paragraph( 'a', 30 ) . $paragraph( 'b', 30 ) . $paragraph( 'c', 30 ) ),
			'nested'      => array(
				'<!-- wp:group --><div class="wp-block-group">' . $paragraph( 'a', 70 ) . '</div><!-- /wp:group -->'
				. $paragraph( 'b', 70 ),
			),
			'only spaces' => array( $paragraph( '', 70 ) . $paragraph( 'b', 70 ) ),
			'classic'     => array( str_repeat( 'word ', 90 ) ),
		);
	}

	public function test_an_embed_whose_provider_is_down_becomes_a_link(): void {
		add_filter( 'pre_http_request', fn () => new \WP_Error( 'http_request_failed', 'Down' ) );
		add_filter( 'embed_oembed_discover', '__return_false' );

		$url  = 'https://www.youtube.com/watch?v=a--b&amp;t=1x2';
		$link = '<a href="https://www.youtube.com/watch?v=a--b&#038;t=1x2">';

		$this->assertStringContainsString(
			$link,
			$this->rendered(
				"<!-- wp:embed -->\n<figure class=\"wp-block-embed\"><div class=\"wp-block-embed__wrapper\">\n$url\n</div></figure>\n<!-- /wp:embed -->"
			)['content']
		);
		$this->assertStringContainsString( $link, $this->rendered( "Watch:\n\n$url\n\nThanks" )['content'] );
		$this->assertStringNotContainsString( '<a', $this->rendered( "<pre>curl\n$url\n</pre>" )['content'] );
	}

	public function test_links_to_attachment_pages_lead_to_the_file(): void {
		$file   = $this->make_file( 'sunset', $this->make_post()->ID );
		$hidden = $this->make_file( 'plans', $this->make_post( array( 'post_status' => 'private' ) )->ID );
		$other  = home_url( '/elsewhere/sunset/' );
		$links  = array(
			get_attachment_link( $file ),
			home_url( "/?attachment_id=$file->ID" ),
			$other,
			home_url( "/?attachment_id=$hidden->ID" ),
		);
		$moved  = '<a href="' . home_url( '/old/sunset/' ) . "\" rel=\"attachment wp-att-$file->ID\">x</a>";

		$content = $this->rendered(
			implode(
				array_map( fn ( $link ) => "<a href=\"$link\">x</a>", $links )
			) . "$moved [gallery ids=\"$file->ID\"]"
		)['content'];
		$url     = wp_get_attachment_url( $file->ID );

		preg_match_all( '/href=["\']([^"\']+)/', $content, $found );
		$this->assertSame( array( $url, $url, $other, $links[3], $url, $url ), $found[1] );
	}

	public function test_the_item_filter_can_add_keys_but_not_break_the_shape(): void {
		add_filter(
			'chisel_item',
			function ( array $item, \WP_Post $post ) {
				unset( $item['slug'] );

				return array(
					'minutes' => $post->ID,
					'path'    => '../x',
				) + $item;
			},
			10,
			2
		);

		$item = $this->rendered( '', array( 'post_name' => 'kept' ) );

		$this->assertSame(
			array( $item['id'], '/x/', 'kept' ),
			array( $item['minutes'], $item['path'], $item['slug'] )
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tests\Site;

use Chisel\Admin\RedirectsHealth;
use Chisel\Tests\ReadingTestCase;

final class AddressesTest extends ReadingTestCase {

	public function test_an_item_says_how_its_permalink_ends_and_the_site_remembers_former_structures(): void {
		$post = $this->make_post( array( 'post_name' => 'hello' ) );

		$this->set_permalinks( '/blog/%year%/%postname%/' );
		$this->set_permalinks( '/%postname%.html' );

		$item = $this->item( $post );
		$site = $this->site();

		$this->assertSame(
			array( '/hello.html/', false, $post->guid ),
			array( $item['path'], $item['trailingSlash'], $item['guid'] )
		);
		$this->assertSame( '/blog/%year%/%postname%/', $site['permalinks']['former'][0] );
		$this->assertSame(
			'/category/$1',
			array_column( $site['redirectRules'], 'to', 'from' )['^/blog/category/(.*)']
		);
	}

	public function test_the_folders_of_archives_are_no_plugins_even_after_a_flush(): void {
		$this->set_permalinks( '/%postname%/' );
		create_initial_taxonomies();
		add_rewrite_rule( '^download/(\d+)', 'index.php?episode=$matches[1]', 'top' );
		flush_rewrite_rules( false );

		$this->assertSame( array( '/download/' ), $this->site()['pluginFolders'] );
	}

	public function test_an_enclosure_follows_its_meta_and_stays_behind_a_password(): void {
		$post = $this->make_post();

		$this->assertTouches(
			array( $post ),
			fn () => add_post_meta( $post->ID, 'enclosure', "https://example.com/a.mp3\n12\naudio/mpeg\n" )
		);
		$this->assertSame(
			array( 'https://example.com/a.mp3', 12, 'audio/mpeg' ),
			array_values( $this->item( $post )['enclosure'] )
		);

		$this->update( $post, array( 'post_password' => 'secret' ) );

		$this->assertNull( $this->item( $post )['enclosure'] );
	}

	public function test_redirects_are_checked_and_each_that_is_left_out_has_a_reason(): void {
		$rule = fn ( $from, $to, $status = 301 ) => compact( 'from', 'to', 'status' );

		add_filter(
			'chisel_redirects',
			fn () => array(
				$rule( home_url( '/old/' ), '/new/', '302' ),
				$rule( 'docs.v1/*', '/manual/*' ),
				$rule( '/gone/', null, 410 ),
				$rule( '^/(open', '/new/' ),
				$rule( '/script/', 'javascript:alert(1)' ),
				$rule( "/two\nlines/", '/new/' ),
				$rule( 'https://other.example/', '/new/' ),
				$rule( '/odd/', '/new/', 304 ),
				'nonsense',
			)
		);
		update_option( 'blogname', 'Read again' );

		$site = $this->site();

		$this->assertSame(
			array(
				$rule( '/old/', '/new/', 302 ),
				$rule( '^/docs\.v1/(.*)', '/manual/$1' ) + array( 'regex' => true ),
				$rule( '/gone/', null, 410 ),
			),
			$site['redirectRules']
		);
		$this->assertCount( 6, array_filter( array_column( $site['redirectsLeftOut'], 'reason' ) ) );
		$this->assertSame( 'The public site lacks 6 redirects', ( new RedirectsHealth() )->check()[1] );
	}

	public function test_the_site_follows_the_options_that_the_filter_reads(): void {
		$this->load_as_plugin( "add_filter( 'chisel_redirects', fn () => get_option( 'my_redirects', array() ) );" );
		update_option( 'blogname', 'Read again' );
		$this->site();

		update_option(
			'my_redirects',
			array(
				array(
					'from' => '/a/',
					'to'   => '/b/',
				),
			)
		);

		$this->assertSame( '/b/', $this->site()['redirectRules'][0]['to'] );
	}
}

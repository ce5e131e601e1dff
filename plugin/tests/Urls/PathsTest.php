<?php

declare(strict_types=1);

namespace Chisel\Tests\Urls;

use Chisel\Tests\ReadingTestCase;
use Chisel\Urls\Paths;
use PHPUnit\Framework\Attributes\DataProvider;

final class PathsTest extends ReadingTestCase {

	#[DataProvider( 'structures' )]
	public function test_paths_follow_the_permalinks(
		string $structure,
		string $post_path,
		string $folder = '',
	): void {
		update_option( 'home', home_url( $folder ) );
		$this->set_permalinks( $structure );
		register_post_type(
			'book',
			array(
				'public'      => true,
				'has_archive' => true,
			)
		);

		$paths = new Paths();
		$post  = $this->make_post(
			array(
				'post_title' => '東京の朝',
				'post_date'  => '2024-05-17 09:00:00',
			)
		);
		$book  = $this->make_post(
			array(
				'post_type' => 'book',
				'post_name' => 'emma',
			)
		);

		$this->assertSame( $post_path, $paths->of( $post ) );
		$this->assertSame(
			'/about/team/',
			$paths->of( $this->make_page( 'team', array( 'post_parent' => $this->make_page( 'about' )->ID ) ) )
		);
		$this->assertSame( '/book/emma/', $paths->of( $book ) );
		$this->assertSame( '/book/', $paths->of_archive( get_post_type_object( 'book' ) ) );
		$this->assertSame( '/category/朝/', $paths->of_term( $this->make_term( '朝' ) ) );
		$this->assertSame( '/tag/tea/', $paths->of_term( $this->make_term( 'Tea', 'post_tag' ) ) );
		$this->assertSame( '/author/admin/', $paths->of_author( get_userdata( 1 ) ) );

		$front = $this->make_page( 'home' );
		update_option( 'show_on_front', 'page' );
		update_option( 'page_on_front', $front->ID );

		$this->assertSame( '/', $paths->of( $front ) );
	}

	public static function structures(): array {
		return array(
			'post name'      => array( '/%postname%/', '/東京の朝/' ),
			'plain'          => array( '', '/blog/東京の朝/' ),
			'index.php'      => array( '/index.php/%year%/%postname%/', '/2024/東京の朝/' ),
			'no last slash'  => array( '/%category%/%postname%.html', '/uncategorized/東京の朝.html/' ),
			'in a subfolder' => array( '/%postname%/', '/東京の朝/', '/cms' ),
		);
	}

	public function test_a_draft_has_the_path_that_it_would_get(): void {
		$draft = fn ( string $title ) => $this->make_post(
			array(
				'post_status' => 'draft',
				'post_title'  => $title,
			)
		);

		$this->make_post( array( 'post_name' => 'taken' ) );
		$untitled = $draft( '' );

		$this->assertSame( '/taken-2/', ( new Paths() )->of( $draft( 'Taken' ) ) );
		$this->assertStringStartsWith( "/$untitled->ID", ( new Paths() )->of( $untitled ) );
	}

	public function test_a_permalink_that_leads_to_another_site_gives_the_plain_path(): void {
		add_filter( 'post_link', fn () => 'https://example.com/away/' );

		$this->assertSame( '/blog/here/', $this->rendered( '', array( 'post_name' => 'here' ) )['path'] );
	}

	public function test_the_path_filter_cannot_climb_out_of_the_site(): void {
		add_filter( 'chisel_item_path', fn ( $path ) => "news/../a\\b\0/.$path" );

		$this->assertSame( '/news/a-b-/here/', $this->rendered( '', array( 'post_name' => 'here' ) )['path'] );
	}
}

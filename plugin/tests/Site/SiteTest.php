<?php

declare(strict_types=1);

namespace Chisel\Tests\Site;

use Chisel\Settings\Settings;
use Chisel\Tests\ReadingTestCase;

final class SiteTest extends ReadingTestCase {

	public function test_names_are_plain_text(): void {
		update_option( 'blogname', 'Tom & "Jerry" <3' );
		add_filter( 'locale', fn () => 'de_DE_formal' );

		$site = $this->site();

		$this->assertSame( array( 'Tom & "Jerry" <3', 'de-DE' ), array( $site['name'], $site['language'] ) );
	}

	public function test_only_terms_that_an_item_has_are_listed_with_their_ancestors(): void {
		$parent = $this->make_term( 'Parent' );
		$child  = $this->make_term( 'Child', 'category', array( 'parent' => $parent->term_id ) );

		$this->make_post( array( 'post_category' => array( $child->term_id ) ) );
		$this->make_post(
			array(
				'post_status'   => 'draft',
				'post_category' => array( $this->make_term( 'Merger' )->term_id ),
			)
		);

		$terms = array_column( $this->site()['taxonomies'], 'terms', 'name' )['category'];

		$this->assertSame( array( 'Child', 'Parent' ), array_column( $terms, 'name' ) );
		$this->assertSame( array( $parent->term_id, null ), array_column( $terms, 'parent' ) );
	}

	public function test_types_and_taxonomies_are_the_public_ones_that_are_chosen(): void {
		register_post_type( 'book', array( 'public' => true ) );
		register_post_type( 'invoice', array( 'publicly_queryable' => true ) );
		register_taxonomy( 'genre', 'book' );
		register_taxonomy( 'shelf', 'book', array( 'public' => false ) );
		( new Settings() )->update( array( 'post_types' => array( 'page', 'book' ) ) );

		$site = $this->site();

		$this->assertSame( array( 'page', 'book' ), array_column( $site['types'], 'name' ) );
		$this->assertSame( array( 'genre' ), array_column( $site['taxonomies'], 'name' ) );
	}

	public function test_a_front_page_that_is_not_public_is_not_named(): void {
		$page = $this->make_page( 'home', array( 'post_status' => 'draft' ) );
		update_option( 'show_on_front', 'page' );
		update_option( 'page_on_front', $page->ID );

		$this->assertNull( $this->site()['frontPage'] );
		$this->assertSame( $page->ID, $this->delta( fn () => wp_publish_post( $page ) )['site']['frontPage'] );
	}

	public function test_classic_menus_are_nested_with_the_main_one_first_and_no_hidden_page(): void {
		$draft  = $this->make_page( 'merger', array( 'post_status' => 'draft' ) );
		$footer = $this->make_menu( 'A footer', array( 'https://example.com/?a=1&b=2' ) );
		$main   = $this->make_menu(
			'Main',
			array(
				array( '#', array( $this->make_term( 'News' ), array( $draft, array( $this->make_page( 'team' ) ) ) ) ),
			)
		);

		set_theme_mod( 'nav_menu_locations', compact( 'footer' ) + array( 'primary' => $main ) );
		$menus = $this->site()['menus'];

		$this->assertSame( array( array( 'primary' ), array( 'footer' ) ), array_column( $menus, 'locations' ) );
		$this->assertSame( array( 'Q & A' => array( 'News', 'Team' ) ), self::labels( $menus[0]['items'] ) );
		$this->assertSame( '', $menus[0]['items'][0]['url'] );
		$this->assertSame( 'https://example.com/?a=1&b=2', $menus[1]['items'][0]['url'] );
	}

	public function test_a_block_theme_gives_its_navigation(): void {
		$team  = $this->make_page( 'team' );
		$draft = $this->make_page( 'merger', array( 'post_status' => 'draft' ) );
		$link  = fn ( $page ) => '<!-- wp:navigation-link '
			. "{\"label\":\"$page->post_title\",\"kind\":\"post-type\",\"id\":$page->ID,\"url\":\"/old/\"} /-->";

		$this->make_post(
			array(
				'post_type'    => 'wp_navigation',
				'post_content' => '<!-- wp:home-link /--><!-- wp:navigation-submenu {"label":"More","url":"#"} -->'
					. $link( $team ) . $link( $draft ) . '<!-- /wp:navigation-submenu -->',
			)
		);

		$items = $this->site()['menus'][0]['items'];

		$this->assertSame( array( 'Home' ) + array( 'More' => array( 'Team' ) ), self::labels( $items ) );
		$this->assertSame( get_permalink( $team ), $items[1]['children'][0]['url'] );
	}

	public function test_with_no_menu_the_pages_are_the_navigation_and_none_is_created(): void {
		$this->make_page( 'team', array( 'post_parent' => $this->make_page( 'about' )->ID ) );
		$this->make_page( 'zoo', array( 'menu_order' => -1 ) );
		$this->make_page( 'merger', array( 'post_status' => 'private' ) );

		$this->assertSame(
			array( 'Zoo' ) + array( 'About' => array( 'Team' ) ),
			self::labels( $this->site()['menus'][0]['items'] )
		);
		$this->assertSame( array(), get_posts( 'post_type=wp_navigation' ) );
	}

	public function test_old_slugs_and_dates_redirect_while_the_item_is_public(): void {
		$this->set_permalinks( '/%year%/%postname%/' );

		$post = $this->make_post(
			array(
				'post_name' => 'first',
				'post_date' => '2020-01-01 10:00:00',
			)
		);

		add_post_meta( $post->ID, '_wp_old_slug', 'before-chisel' );

		$moved = $this->redirects( fn () => $this->update( $post, array( 'post_date' => '2021-01-01 10:00:00' ) ) );

		$this->assertSame(
			array_fill_keys( array( '/2020/before-chisel/', '/2020/first/', '/2021/before-chisel/' ), '/2021/first/' ),
			$moved
		);
		$this->assertSame(
			array(),
			$this->redirects( fn () => $this->update( $post, array( 'post_status' => 'private' ) ) )
		);
	}

	public function test_a_page_that_moves_takes_its_descendants_along(): void {
		$about = $this->make_page( 'about' );
		$team  = $this->make_page( 'team', array( 'post_parent' => $about->ID ) );

		$this->redirects( fn () => $this->update( $about, array( 'post_name' => 'us' ) ) );

		$this->assertSame(
			array(
				'/about/'      => '/us/',
				'/about/team/' => '/team/',
				'/us/team/'    => '/team/',
			),
			$this->redirects( fn () => $this->update( $team, array( 'post_parent' => 0 ) ) )
		);
	}

	public function test_a_page_that_is_renamed_while_withdrawn_redirects_from_its_public_path_only(): void {
		$page = $this->make_page( 'old' );

		$this->redirects( fn () => $this->update( $page, array( 'post_status' => 'draft' ) ) );
		$this->redirects( fn () => $this->update( $page, array( 'post_name' => 'secret' ) ) );
		$this->redirects( fn () => $this->update( $page, array( 'post_name' => 'new' ) ) );

		$this->assertSame( array( '/old/' => '/new/' ), $this->redirects( fn () => wp_publish_post( $page->ID ) ) );
	}

	public function test_the_slug_that_a_post_had_only_as_a_draft_stays_unknown(): void {
		$post    = $this->make_post( array( 'post_name' => 'secret' ) + array( 'post_status' => 'draft' ) );
		$publish = fn () => $this->update(
			$post,
			array( 'post_name' => 'news' ) + array( 'post_status' => 'publish' )
		);

		$this->assertSame( array(), $this->redirects( $publish ) );

		$this->redirects( fn () => $this->update( $post, array( 'post_name' => 'secret' ) ) );

		$this->assertSame(
			array_fill_keys( array( '/news/', '/secret/' ), '/last/' ),
			$this->redirects( fn () => $this->update( $post, array( 'post_name' => 'last' ) ) )
		);
	}

	public function test_a_term_that_moves_takes_its_descendants_along(): void {
		$parent = $this->make_term( 'Food' );
		$child  = $this->make_term( 'Tea', 'category', array( 'parent' => $parent->term_id ) );

		$this->make_post( array( 'post_category' => array( $child->term_id ) ) );

		$this->assertSame(
			array(
				'/category/food/'     => '/category/drink/',
				'/category/food/tea/' => '/category/drink/tea/',
			),
			$this->redirects( fn () => wp_update_term( $parent->term_id, 'category', array( 'slug' => 'drink' ) ) )
		);

		$this->assertSame(
			array_fill_keys( array( '/category/drink/tea/', '/category/food/tea/' ), '/category/tea/' ),
			$this->redirects( fn () => wp_delete_category( $parent->term_id ) )
		);
	}

	public function test_a_tag_redirects_only_while_an_item_has_it_and_never_from_its_own_path(): void {
		$tag    = $this->make_term( 'Old', 'post_tag' );
		$post   = $this->make_post();
		$rename = fn ( string $slug ) => fn () => wp_update_term( $tag->term_id, 'post_tag', array( 'slug' => $slug ) );

		$this->assertSame( array(), $this->redirects( $rename( 'new' ) ) );
		$this->assertSame(
			array( '/tag/old/' => '/tag/new/' ),
			$this->redirects( fn () => wp_set_post_tags( $post->ID, 'new' ) )
		);
		$this->assertSame( array( '/tag/new/' => '/tag/old/' ), $this->redirects( $rename( 'old' ) ) );
	}

	private function redirects( callable $edit ): array {
		$this->delta( $edit );

		return array_column( $this->site()['redirects'], 'to', 'from' );
	}

	private static function labels( array $items ): array {
		return array_merge(
			...array_map(
				fn ( $item ) => $item['children']
					? array( $item['label'] => self::labels( $item['children'] ) )
					: array( $item['label'] ),
				$items
			)
		);
	}
}

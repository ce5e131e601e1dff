<?php

declare(strict_types=1);

namespace Chisel\Tests\Items;

use Chisel\Tests\ReadingTestCase;
use LogicException;
use PHPUnit\Framework\Attributes\DataProvider;
use WP_Error;

/** Plugins and snippets hand hooks what WordPress tolerates, whatever its documentation says. */
final class OtherPluginsTest extends ReadingTestCase {

	#[DataProvider( 'dead_links' )]
	public function test_an_author_and_a_term_keep_a_path_when_their_links_are_turned_off( callable $filter ): void {
		add_filter( 'author_link', $filter );
		add_filter( 'term_link', $filter );

		$item = $this->rendered( 'Text' );

		$this->assertSame( '/author/admin/', $item['author']['path'] );
		$this->assertSame( '/category/uncategorized/', $item['terms']['category'][0]['path'] );
	}

	public static function dead_links(): array {
		return array(
			'null'          => array( '__return_null' ),
			'false'         => array( '__return_false' ),
			'the home page' => array( fn () => home_url( '/' ) ),
		);
	}

	public function test_content_survives_attachment_links_that_are_turned_off(): void {
		$file = $this->make_file( 'sunset' );
		$page = get_attachment_link( $file );

		add_filter( 'attachment_link', '__return_null' );
		$item = $this->rendered( "[gallery ids=\"$file->ID\"] <a href=\"$page\">Look</a>" );

		$this->assertSame( array(), $item['warnings'] );
		$this->assertStringContainsString( "href='" . wp_get_attachment_url( $file->ID ), $item['content'] );
	}

	public function test_a_shortcode_may_link_to_a_term_that_is_a_plain_object(): void {
		$term = $this->make_term( 'News' );

		add_shortcode( 'topic', fn () => get_term_link( (object) get_term( $term->term_id )->to_array() ) );
		$post = $this->make_post( array( 'post_content' => '[topic]' ) );

		$this->assertStringContainsString( '/category/news/', $this->item( $post )['content'] );
		$this->assertTouches(
			array( $post ),
			fn () => wp_update_term( $term->term_id, 'category', array( 'slug' => 'daily' ) )
		);
	}

	public function test_a_menu_takes_the_entries_that_a_plugin_makes_up(): void {
		$this->make_menu( 'Main', array( 'https://example.com/' ) );

		$made_up = fn ( array $entries ) => array(
			...$entries,
			(object) array(
				'ID'               => "{$entries[0]->ID}-fr",
				'db_id'            => 0,
				'menu_item_parent' => $entries[0]->ID,
				'title'            => 'Français',
				'url'              => 'https://example.com/fr/',
			),
			(object) array(
				'ID'    => 0,
				'title' => 'Shop',
				'url'   => 'https://example.com/shop/',
			),
		);

		add_filter( 'wp_get_nav_menu_items', $made_up );
		$entries = $this->site()['menus'][0]['items'];

		$this->assertSame( array( 'Q & A', 'Shop' ), array_column( $entries, 'label' ) );
		$this->assertSame( array( 'Français' ), array_column( $entries[0]['children'], 'label' ) );
	}

	public function test_a_failed_install_reaches_nothing_and_an_undescribed_one_everything(): void {
		$post   = $this->make_post();
		$failed = (object) array( 'result' => new WP_Error( 'no_parent_theme' ) );

		foreach ( array( 'wp_version_check', 'wp_update_plugins', 'wp_update_themes' ) as $check ) {
			remove_action( 'upgrader_process_complete', $check );
		}

		$this->assertTouches(
			array(),
			fn () => do_action( 'upgrader_process_complete', $failed, array( 'action' => 'install' ) )
		);
		$this->assertTouches( array( $post, 'site' ), fn () => do_action( 'upgrader_process_complete', null, null ) );
	}

	public function test_a_filter_that_returns_nothing_stops_no_save(): void {
		$post = $this->make_post();

		foreach ( array( 'chisel_shows_meta', 'chisel_shared_options', 'chisel_shared_post_types' ) as $hook ) {
			add_filter( $hook, '__return_null', 5 );
			add_filter( $hook, '__return_null', 15 );
		}

		$this->assertTouches( array(), fn () => update_post_meta( $post->ID, 'views', 1 ) );
		$this->assertTouches( array(), fn () => update_option( 'stats', 1 ) );
		$this->assertTouches( array( $post ), fn () => $this->update( $post, array( 'post_title' => 'New' ) ) );
	}

	public function test_an_update_of_a_file_that_is_gone_is_ignored(): void {
		$file = $this->make_file();

		remove_action( 'attachment_updated', 'wp_check_for_changed_slugs', 12 );
		remove_action( 'attachment_updated', 'wp_check_for_changed_dates', 12 );

		$this->assertTouches( array(), fn () => do_action( 'attachment_updated', $file->ID, null, $file ) );
	}

	public function test_a_post_is_withdrawn_even_if_a_plugin_throws_as_the_request_ends(): void {
		$hidden = $this->make_post();
		$edited = $this->make_post();
		$cursor = $this->sync()['cursor'];
		$broken = fn () => throw new LogicException();

		$this->update( $hidden, array( 'post_status' => 'private' ) );
		$this->update( $edited, array( 'post_title' => 'New' ) );

		add_filter( 'post_link', $broken );
		do_action( 'chisel_flush' );
		remove_filter( 'post_link', $broken );

		$next = $this->sync( $cursor );

		$this->assertTrue( $next['reset'] );
		$this->assertSame( array( $edited->ID => 'New' ), array_column( $next['items'], 'title', 'id' ) );
	}
}

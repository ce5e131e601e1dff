<?php

declare(strict_types=1);

namespace Chisel\Tests;

use Chisel\Revisions\Revisions;
use WP_Post;

/** A test that reads the two public routes, as the client does. */
abstract class ReadingTestCase extends TestCase {

	/** The arguments of each `chisel_changed`. */
	protected array $announced = array();

	private string|false $error_log;

	protected function setUp(): void {
		parent::setUp();

		$this->error_log = ini_set( 'error_log', '/dev/null' ); // phpcs:ignore WordPress.PHP.IniSet

		remove_all_actions( 'chisel_changed' );
		add_action( 'chisel_changed', fn ( ...$arguments ) => array_push( $this->announced, $arguments ), 10, 2 );
	}

	protected function tearDown(): void {
		ini_set( 'error_log', (string) $this->error_log ); // phpcs:ignore WordPress.PHP.IniSet
		parent::tearDown();
	}

	/** Ends the request so far, and reads `changes` to its end. Items are by ID. */
	protected function sync( string $cursor = '', int $per_page = 500 ): array {
		do_action( 'chisel_flush' );

		$all = array(
			'items'   => array(),
			'deleted' => array(),
			'reset'   => false,
			'site'    => null,
		);

		do {
			$page   = $this->changes( $cursor, $per_page );
			$cursor = $page['cursor'];

			$all['items']   = array_replace( $all['items'], array_column( $page['items'], null, 'id' ) );
			$all['deleted'] = array_merge( $all['deleted'], $page['deleted'] );
			$all['reset']   = $all['reset'] || $page['reset'];
			$all['site']    = $page['site'] ?? $all['site'];
		} while ( $page['more'] );

		ksort( $all['items'] );

		return $all + compact( 'cursor' );
	}

	/** One page of `changes`. */
	protected function changes( string $since = '', int $per_page = 500 ): array {
		$response = $this->rest( 'GET', 'chisel/v1/changes', compact( 'since', 'per_page' ) );
		$this->assertSame( 200, $response->get_status() );

		return json_decode( $response->json(), true );
	}

	protected function item( WP_Post $post ): array {
		return $this->sync()['items'][ $post->ID ];
	}

	/** The item of a new post with this content. */
	protected function rendered( string $content, array $fields = array() ): array {
		return $this->item( $this->make_post( array( 'post_content' => $content ) + $fields ) );
	}

	protected function site(): array {
		return $this->sync()['site'];
	}

	/** What a synced client gets after an edit. It must then hold what a fresh render gives. */
	protected function delta( callable $edit ): array {
		$before          = $this->sync();
		$this->announced = array();

		$edit();
		wp_clean_theme_json_cache();

		$delta = $this->sync( $before['cursor'] );
		$held  = array_diff_key( array_replace( $before['items'], $delta['items'] ), array_flip( $delta['deleted'] ) );
		ksort( $held );

		( new Revisions() )->touch_all();
		$fresh = $this->sync();

		$this->assertFalse( $delta['reset'] );
		$this->assertSame( $fresh['items'], $held, 'An item is stale.' );
		$this->assertSame( $fresh['site'], $delta['site'] ?? $before['site'], 'The site is stale.' );

		return $delta;
	}

	/** Asserts that an edit sends these posts, and the site if `'site'` is among them, and is announced once. */
	protected function assertTouches( array $expected, callable $edit ): array {
		$delta = $this->delta( $edit );
		$sent  = array_merge(
			array_keys( $delta['items'] ),
			$delta['deleted'],
			$delta['site'] ? array( 'site' ) : array()
		);

		$this->assertEqualsCanonicalizing( array_map( fn ( $post ) => $post->ID ?? $post, $expected ), $sent );
		$this->assertCount( $expected ? 1 : 0, $this->announced );

		return $delta;
	}

	/** Runs code from a file outside Chisel's own folder, so that it counts as a plugin's. */
	protected function load_as_plugin( string $code ): void {
		$file = wp_upload_dir()['path'] . '/' . uniqid( 'plugin' ) . '.php';

		file_put_contents( $file, "<?php $code" );
		require $file;
	}

	protected function update( WP_Post $post, array $fields ): void {
		wp_update_post( wp_slash( array( 'ID' => $post->ID ) + $fields ) );
	}

	protected function make_page( string $slug, array $fields = array() ): WP_Post {
		return $this->make_post(
			$fields + array(
				'post_type'  => 'page',
				'post_title' => ucfirst( $slug ),
				'post_name'  => $slug,
			)
		);
	}

	/** An attachment with no file, which is quicker to make than an image. */
	protected function make_file( string $name = 'photo', int $parent = 0 ): WP_Post {
		$fields = array(
			'post_title'     => $name,
			'post_mime_type' => 'image/jpeg',
		);

		$id = wp_insert_attachment( $fields, "$name.jpg", $parent );
		wp_update_attachment_metadata(
			$id,
			array(
				'file'   => "$name.jpg",
				'width'  => 800,
				'height' => 600,
				'sizes'  => array(),
			)
		);

		return get_post( $id );
	}

	/** A classic menu. Each entry is a post, a term or a URL, and its children. */
	protected function make_menu( string $name, array $entries ): int {
		$menu = wp_create_nav_menu( $name );
		$add  = function ( array $entries, int $parent ) use ( &$add, $menu ) {
			foreach ( $entries as $entry ) {
				list( $target, $children ) = is_array( $entry ) ? $entry : array( $entry, array() );

				list( $type, $object, $id ) = match ( true ) {
					is_string( $target ) => array( 'custom', '', 0 ),
					$target instanceof WP_Post => array( 'post_type', $target->post_type, $target->ID ),
					default => array( 'taxonomy', $target->taxonomy, $target->term_id ),
				};

				$fields = array(
					'menu-item-status'    => 'publish',
					'menu-item-parent-id' => $parent,
					'menu-item-type'      => $type,
					'menu-item-object'    => $object,
					'menu-item-object-id' => $id,
					'menu-item-url'       => is_string( $target ) ? $target : '',
					'menu-item-title'     => is_string( $target ) ? 'Q &amp; A' : '',
				);

				$add( $children, wp_update_nav_menu_item( $menu, 0, $fields ) );
			}
		};

		$add( $entries, 0 );

		return $menu;
	}

	protected function set_permalinks( string $structure ): void {
		$GLOBALS['wp_rewrite']->set_permalink_structure( $structure );
		$GLOBALS['wp_rewrite']->extra_permastructs = array();
		create_initial_taxonomies();
	}
}

<?php
/**
 * Makes the demo content. Each step looks before it adds, so an interrupted run can be repeated.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Demo;

require_once __DIR__ . '/blocks.php';
require_once __DIR__ . '/pictures.php';

function seed(): void {
	set_time_limit( 0 );
	kses_remove_filters();

	configure_site();
	remove_samples();

	$categories = add_categories();

	foreach ( glob( __DIR__ . '/pages/*.php' ) ?: array() as $file ) {
		add_item( 'page', $file, array() );
	}

	foreach ( glob( __DIR__ . '/posts/*.php' ) ?: array() as $file ) {
		add_item( 'post', $file, $categories );
	}

	add_menu( $categories );
	kses_init();
}

function configure_site(): void {
	global $wp_rewrite;

	update_option( 'blogname', 'Field Notes' );
	update_option( 'blogdescription', 'A journal of long walks, maps and early light' );
	update_option( 'default_pingback_flag', 0 );
	update_option( 'default_comment_status', 'closed' );
	update_option( 'show_avatars', 0 );
	update_option( 'wp_page_for_privacy_policy', 0 );

	wp_update_user(
		array(
			'ID'           => 1,
			'display_name' => 'Editor',
		)
	);

	// Taxonomies work out their addresses as they are registered.
	$wp_rewrite->set_permalink_structure( '/%postname%/' );
	create_initial_taxonomies();
	delete_option( 'rewrite_rules' );
}

function remove_samples(): void {
	foreach ( array( 'hello-world', 'sample-page', 'privacy-policy' ) as $slug ) {
		$sample = get_page_by_path( $slug, OBJECT, array( 'post', 'page' ) );

		if ( $sample ) {
			wp_delete_post( $sample->ID, true );
		}
	}
}

/**
 * @return array<string, int> IDs by name.
 */
function add_categories(): array {
	$ids        = array();
	$categories = array(
		'Walks'       => array( '', 'Routes worth the early train.' ),
		'Coast'       => array( 'Walks', 'Cliffs, sands and tide tables.' ),
		'Hills'       => array( 'Walks', 'Ridges, woods and high ground.' ),
		'Photography' => array( '', 'Being in the right place, a little too early.' ),
		'Workshop'    => array( '', 'Kit, maps and small programs.' ),
	);

	foreach ( $categories as $name => list( $parent, $description ) ) {
		$ids[ $name ] = get_cat_ID( $name ) ?: (int) wp_insert_category(
			array(
				'cat_name'             => $name,
				'category_description' => $description,
				'category_parent'      => (string) ( $ids[ $parent ] ?? 0 ),
			)
		);
	}

	return $ids;
}

/**
 * @param string             $file       Named for the item's slug. It returns the item's fields.
 * @param array<string, int> $categories IDs by name.
 */
function add_item( string $type, string $file, array $categories ): void {
	$slug = basename( $file, '.php' );

	if ( find( $type, $slug ) ) {
		return;
	}

	$item = require $file;

	$id = wp_insert_post(
		wp_slash(
			array(
				'post_type'     => $type,
				'post_name'     => $slug,
				'post_status'   => $item['status'] ?? 'publish',
				'post_author'   => 1,
				'post_title'    => $item['title'],
				'post_excerpt'  => $item['excerpt'] ?? '',
				'post_content'  => implode( "\n\n", $item['blocks'] ),
				'post_date'     => gmdate( 'Y-m-d H:i:s', time() - ( $item['days_ago'] ?? 0 ) * DAY_IN_SECONDS ),
				'post_parent'   => isset( $item['parent'] ) ? find( $type, $item['parent'] ) : 0,
				'post_category' => isset( $item['category'] ) ? array( $categories[ $item['category'] ] ) : array(),
				'tags_input'    => $item['tags'] ?? array(),
				'meta_input'    => isset( $item['picture'] )
				? array( '_thumbnail_id' => picture( $item['picture'] ) )
				: array(),
			)
		)
	);

	add_comments( $id, $item['comments'] ?? array() );
}

/**
 * @param list<array{0: string, 1: string, 2?: list<mixed>}> $comments Each has its author, its text and its replies.
 */
function add_comments( int $post, array $comments, int $parent = 0 ): void {
	foreach ( $comments as $comment ) {
		$id = wp_insert_comment(
			array(
				'comment_post_ID' => $post,
				'comment_parent'  => $parent,
				'comment_author'  => $comment[0],
				'comment_content' => $comment[1],
			)
		);

		add_comments( $post, $comment[2] ?? array(), (int) $id );
	}
}

/**
 * The ID of the item with a slug, or 0.
 */
function find( string $type, string $slug ): int {
	global $wpdb;

	return (int) $wpdb->get_var(
		$wpdb->prepare( "SELECT ID FROM $wpdb->posts WHERE post_type = %s AND post_name = %s", $type, $slug )
	);
}

/**
 * @param array<string, int> $categories IDs by name.
 */
function add_menu( array $categories ): void {
	$category = static fn ( string $name, string ...$below ): string => menu_item(
		$name,
		get_category_link( $categories[ $name ] ),
		$below
	);

	$items = array(
		$category( 'Walks', $category( 'Coast' ), $category( 'Hills' ) ),
		$category( 'Photography' ),
		menu_item( 'About', home_url( '/about/' ), array( menu_item( 'Colophon', home_url( '/about/colophon/' ) ) ) ),
	);

	wp_insert_post(
		array(
			'ID'           => find( 'wp_navigation', 'main-menu' ),
			'post_type'    => 'wp_navigation',
			'post_name'    => 'main-menu',
			'post_title'   => 'Main menu',
			'post_status'  => 'publish',
			'post_content' => wp_slash( implode( "\n\n", $items ) ),
		)
	);
}

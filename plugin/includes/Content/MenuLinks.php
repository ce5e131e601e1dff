<?php
/**
 * Makes the entries of menus.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use Chisel\Changes\Database;
use WP_Post;
use WP_Term;

/**
 * Each method gives a list. A link to what is not public is left out, and its children take its place.
 *
 * @phpstan-type Entries list<array<string, mixed>>
 */
final class MenuLinks {

	public function __construct( private Visibility $visibility, private Trace $trace ) {}

	/**
	 * @param Entries $children Its submenu.
	 * @return Entries
	 */
	public function to_url( string $url, string $label, bool $new_tab = false, array $children = array() ): array {
		$url = '#' === $url ? '' : esc_url_raw( html_entity_decode( $url ) );

		if ( '' === $url && ! $children ) {
			return array();
		}

		return array(
			array(
				'label'    => Text::plain( Text::inline_html( $label ) ),
				'url'      => $url,
				'newTab'   => $new_tab,
				'children' => $children,
			),
		);
	}

	/**
	 * @param string  $label    Empty for the item's title.
	 * @param Entries $children Its submenu.
	 * @return Entries
	 */
	public function to_post( int $id, string $label, bool $new_tab = false, array $children = array() ): array {
		$this->trace->add( Source::link( $id ) );

		$post = $this->visibility->item( $id );

		return $post ? $this->to_url( (string) get_permalink( $post ), '' === $label ? wptexturize( $post->post_title ) : $label, $new_tab, $children ) : $children;
	}

	/**
	 * @param string  $label    Empty for the term's name.
	 * @param Entries $children Its submenu.
	 * @return Entries
	 */
	public function to_term( int $id, string $label, bool $new_tab = false, array $children = array() ): array {
		$this->trace->add( Source::menu_term( $id ) );

		$term = get_term( $id );
		$link = $term instanceof WP_Term && is_term_publicly_viewable( $term ) ? get_term_link( $term ) : null;

		return $term instanceof WP_Term && is_string( $link ) ? $this->to_url( $link, '' === $label ? $term->name : $label, $new_tab, $children ) : $children;
	}

	/**
	 * The tree of pages below one, or of all.
	 *
	 * @return Entries
	 */
	public function to_pages( int $root = 0 ): array {
		global $wpdb;

		$this->trace->add( Source::links( 'page' ) );

		// A site with more pages than this needs a menu of its own.
		$ids = in_array( 'page', $this->visibility->types(), true ) ? Database::ids(
			"SELECT ID FROM $wpdb->posts WHERE post_type = 'page' AND post_status = 'publish' ORDER BY post_parent > 0, menu_order, post_title, ID LIMIT 200"
		) : array();

		_prime_post_caches( $ids, false, false );

		$pages = array_filter( array_map( 'get_post', $ids ), static fn ( mixed $page ): bool => $page instanceof WP_Post && '' !== $page->post_title );
		$below = function ( int $parent ) use ( &$below, $pages ): array {
			$children = array_filter( $pages, static fn ( WP_Post $page ): bool => $page->post_parent === $parent );

			return array_merge( ...array_map( fn ( WP_Post $page ): array => $this->to_post( $page->ID, '', false, $below( $page->ID ) ), $children ) );
		};

		return $below( $root );
	}
}

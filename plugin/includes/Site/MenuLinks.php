<?php

declare(strict_types=1);

namespace Chisel\Site;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\Trace;
use Chisel\Urls\Languages;
use WP_Post;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the entries of menus.
 *
 * Each method gives a list, because a link to something that is not public is left out, and its
 * children take its place.
 *
 * @phpstan-type Entries list<array<string, mixed>>
 */
final class MenuLinks {

	/** A site with more pages than this needs a menu of its own. */
	private const MAX_PAGES = 200;

	/**
	 * @param string|null $language The slug of a language, in which links lead to a post's or a term's translation.
	 */
	public function __construct(
		private readonly Visibility $visibility,
		private readonly Trace $trace,
		private readonly ?string $language = null
	) {}

	/**
	 * @param Entries $children Its submenu.
	 * @return Entries
	 */
	public function to_url( string $url, string $label, bool $new_tab = false, array $children = array() ): array {
		// Polylang's entry for its language switcher is no link. The public site has a switcher of its own.
		$url = in_array( $url, array( '#', '#pll_switcher' ), true ) ? '' : esc_url_raw( html_entity_decode( $url ) );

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
		$this->trace->add( Dependency::link( $id ) );

		$post = $this->visibility->item( $id );

		if ( ! $post ) {
			return $children;
		}

		$translation = $this->translation( $post ) ?? $id;

		if ( $translation !== $id ) {
			$this->trace->add( Dependency::link( $translation ) );

			if ( $this->visibility->item( $translation ) ) {
				return $this->to_post( $translation, '', $new_tab, $children );
			}
		}

		$label = '' === $label ? wptexturize( $post->post_title ) : $label;

		return $this->to_url( (string) get_permalink( $post ), $label, $new_tab, $children );
	}

	/**
	 * @param string  $label    Empty for the term's name.
	 * @param Entries $children Its submenu.
	 * @return Entries
	 */
	public function to_term( int $id, string $label, bool $new_tab = false, array $children = array() ): array {
		$this->trace->add( Dependency::menu_term( $id ) );

		$term = get_term( $id );

		if ( ! $term instanceof WP_Term || ! is_term_publicly_viewable( $term ) ) {
			return $children;
		}

		if ( ( $this->translation( $term ) ?? $id ) !== $id ) {
			return $this->to_term( (int) $this->translation( $term ), '', $new_tab, $children );
		}

		$link  = get_term_link( $term );
		$label = '' === $label ? $term->name : $label;

		return is_string( $link ) ? $this->to_url( $link, $label, $new_tab, $children ) : $children;
	}

	/**
	 * Gives a link the CSS classes that an editor has entered, unless its children have taken its place.
	 *
	 * @param Entries $link     From one of the methods above.
	 * @param Entries $children What that method was given.
	 * @param mixed   $classes  A list, or a string with spaces.
	 * @return Entries
	 */
	public static function with_classes( array $link, array $children, mixed $classes ): array {
		$classes = wp_parse_list( implode( ' ', array_filter( (array) $classes, 'is_string' ) ) );

		return $classes && $link !== $children ? array( $link[0] + compact( 'classes' ) ) : $link;
	}

	/**
	 * The tree of pages below one, or of all.
	 *
	 * @return Entries
	 */
	public function to_pages( int $root = 0 ): array {
		global $wpdb;

		$this->trace->add( Dependency::links( 'page' ) );

		if ( ! in_array( 'page', $this->visibility->types(), true ) ) {
			return array();
		}

		$sql = "SELECT ID FROM $wpdb->posts WHERE post_type = 'page' AND post_status = 'publish'
			ORDER BY post_parent > 0, menu_order, post_title, ID LIMIT %d";
		$ids = Database::ids( $sql, self::MAX_PAGES );

		_prime_post_caches( $ids, false, false );

		$by_parent = array();

		foreach ( array_map( 'get_post', $ids ) as $page ) {
			if (
				$page instanceof WP_Post
				&& '' !== $page->post_title
				&& ( Languages::of( $page ) ?? $this->language ) === $this->language
			) {
				$by_parent[ $page->post_parent ][] = $page->ID;
			}
		}

		return $this->below( $by_parent, $root );
	}

	private function translation( WP_Post|WP_Term $subject ): ?int {
		return null === $this->language ? null : Languages::translations( $subject )[ $this->language ] ?? null;
	}

	/**
	 * @param array<int, list<int>> $by_parent Pages, in order.
	 * @return Entries
	 */
	private function below( array $by_parent, int $parent ): array {
		$entries = array();

		foreach ( $by_parent[ $parent ] ?? array() as $id ) {
			$entries[] = $this->to_post( $id, '', false, $this->below( $by_parent, $id ) );
		}

		return array_merge( ...$entries );
	}
}

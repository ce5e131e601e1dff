<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Settings\Visibility;
use Chisel\Site\Terms;
use Chisel\Support\Text;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Urls\Paths;
use DateTimeImmutable;
use WP_Post;
use WP_Term;

defined( 'ABSPATH' ) || exit;

/**
 * Makes an Item that has every key, but no body.
 *
 * It runs none of the content filters that plugins fail in, so it is also what is left of an item
 * that cannot be rendered.
 */
final class BareItem {

	public const NO_SEO = array(
		'title'       => null,
		'description' => null,
		'canonical'   => null,
		'image'       => null,
		'noindex'     => false,
	);

	public function __construct(
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly AnonymousRequest $anonymous
	) {}

	/**
	 * @return array<string, mixed>
	 */
	public function of( WP_Post $post ): array {
		$title     = Text::inline_html( $post->post_title );
		$terms     = $this->terms( $post );
		$modified  = get_post_datetime( $post, 'modified' );
		$published = get_post_datetime( $post ) ?: $modified ?: new DateTimeImmutable( '@0' );
		$parent    = is_post_type_hierarchical( $post->post_type ) ? $post->post_parent : 0;
		$author    = fn (): ?array => $this->author( $post );
		$path      = $this->paths->as_in_permalink( $post );

		return array(
			'title'         => $title,
			'slug'          => Text::valid( rawurldecode( $post->post_name ) ),
			'date'          => $published->format( 'Y-m-d H:i:s' ),
			'image'         => false,
			'excerpt'       => '',
			'content'       => '',
			'category'      => array_column( $terms['category'] ?? array(), 'name' ),
			'id'            => $post->ID,
			'type'          => $post->post_type,
			'path'          => trailingslashit( $path ),
			'trailingSlash' => str_ends_with( $path, '/' ),
			'guid'          => Text::valid( html_entity_decode( (string) $post->guid ) ),
			'order'         => (int) $post->menu_order,
			'enclosure'     => null,
			'titleText'     => Text::plain( $title ),
			'description'   => '',
			'published'     => $published->format( DATE_ATOM ),
			'modified'      => ( $modified ?: $published )->format( DATE_ATOM ),
			'featuredImage' => null,
			'terms'         => $terms ?: (object) array(),
			'author'        => $this->anonymous->once( "author $post->post_author $post->post_type", $author ),
			'parent'        => $this->visibility->item( $parent )?->ID,
			'sticky'        => 'post' === $post->post_type && is_sticky( $post->ID ),
			'protected'     => '' !== $post->post_password,
			'css'           => '',
			'blocks'        => array(),
			'seo'           => self::NO_SEO,
			'fields'        => (object) array(),
			'warnings'      => array(),
		);
	}

	/**
	 * @return array<string, list<array<string, mixed>>>
	 */
	private function terms( WP_Post $post ): array {
		$shown = fn (): array => array_intersect(
			array_keys( $this->visibility->taxonomies() ),
			get_object_taxonomies( $post )
		);
		$terms = array();

		foreach ( $this->anonymous->once( "taxonomies $post->post_type", $shown ) as $taxonomy ) {
			$found = get_the_terms( $post, $taxonomy );

			if ( is_array( $found ) ) {
				$terms[ $taxonomy ] = array_map( $this->term( ... ), Terms::sort( $found ) );
			}
		}

		return $terms;
	}

	/**
	 * @return array<string, mixed>
	 */
	private function term( WP_Term $term ): array {
		return $this->anonymous->once(
			"term $term->term_taxonomy_id",
			fn (): array => Terms::reference( $term, $this->paths )
		);
	}

	/**
	 * @return array<string, mixed>|null
	 */
	private function author( WP_Post $post ): ?array {
		$user = post_type_supports( $post->post_type, 'author' ) ? get_userdata( (int) $post->post_author ) : false;

		if ( ! $user ) {
			return null;
		}

		return array(
			'id'   => $user->ID,
			'slug' => Text::valid( rawurldecode( $user->user_nicename ) ),
			'name' => Text::decode( $user->display_name ),
			'path' => $this->paths->of_author( $user ),
		);
	}
}

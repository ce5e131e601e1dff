<?php
/**
 * Makes an Item of a post.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use DateTimeImmutable;
use WP_Post;
use WP_Term;

/**
 * The shape is `itemSchema` in client/wordpress/schema.ts.
 */
final class ItemRenderer {

	private const DESCRIPTION_LENGTH = 160;

	private const NO_SEO = array(
		'title'       => null,
		'description' => null,
		'canonical'   => null,
		'image'       => null,
		'noindex'     => false,
	);

	public function __construct( private Visibility $visibility, private Paths $paths, private Visitor $visitor ) {}

	/**
	 * The post as a logged-out visitor would see it, whatever its status.
	 *
	 * @param WP_Post    $post  May be an edited copy.
	 * @param Trace|null $trace Told what the item shows.
	 * @param Guard|null $guard Runs other people's code.
	 * @return array<string, mixed>
	 */
	public function render( WP_Post $post, ?Trace $trace = null, ?Guard $guard = null ): array {
		$trace ??= new Trace( $post->ID );
		$guard ??= new Guard( $post->ID, $trace );

		$render = function () use ( $post, $trace, $guard ): array {
			$item = $guard->run( fn (): array => $this->outline( $post ) ) ?? $this->outline( $post );

			return $trace->run(
				function () use ( $item, $post, $trace, $guard ): array {
					$item = array_replace( $item, $guard->run( fn (): array => $this->shown( $post, $trace, $guard ) ) ?? array() );

					return $guard->run( fn (): array => $this->filter( $item, $post ) ) ?? $item;
				}
			);
		};

		$item = $this->visitor->run( $render );

		return array_replace( $item, array( 'warnings' => array_merge( $item['warnings'], $guard->warnings() ) ) );
	}

	/**
	 * Whether a plain paragraph can be rendered. If not, a failure is no single item's fault.
	 */
	public function works(): bool {
		$probe = new WP_Post( (object) array( 'filter' => 'raw' ) );

		$probe->ID           = 0;
		$probe->post_content = '<p>Text</p>';

		return '' !== $this->render( $probe )['content'];
	}

	/**
	 * The item with no body, made without the filters that plugins fail in.
	 *
	 * @return array<string, mixed>
	 */
	public function outline( WP_Post $post ): array {
		$title     = Text::inline_html( $post->post_title );
		$terms     = $this->terms( $post );
		$published = get_post_datetime( $post ) ?: get_post_datetime( $post, 'modified' ) ?: new DateTimeImmutable( '@0' );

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
			'path'          => $this->paths->of( $post ),
			'titleText'     => Text::plain( $title ),
			'description'   => '',
			'published'     => $published->format( DATE_ATOM ),
			'modified'      => ( get_post_datetime( $post, 'modified' ) ?: $published )->format( DATE_ATOM ),
			'featuredImage' => null,
			'terms'         => $terms ?: (object) array(),
			'author'        => $this->visitor->once( "author $post->post_author $post->post_type", fn (): ?array => $this->author( $post ) ),
			'parent'        => is_post_type_hierarchical( $post->post_type ) ? $this->visibility->item( $post->post_parent )?->ID : null,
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
	 * The parts that go through plugins' filters.
	 *
	 * @return array<string, mixed>
	 */
	private function shown( WP_Post $post, Trace $trace, Guard $guard ): array {
		/** This filter is documented in wp-includes/post-template.php */
		$title = Text::valid( (string) apply_filters( 'the_title', Text::inline_html( $post->post_title ), $post->ID ) );
		$image = $this->featured_image( $post, $trace );

		$shown = array(
			'title'         => $title,
			'titleText'     => Text::plain( $title ),
			'image'         => $image['url'] ?? false,
			'featuredImage' => $image,
		);

		if ( '' !== $post->post_password ) {
			return $shown;
		}

		$markup  = ( new Body( $post, $guard, $trace ) )->render();
		$excerpt = Excerpt::of( $post );

		return $shown + array(
			'excerpt'     => $excerpt,
			'content'     => $markup->html,
			'description' => Text::shorten( Text::plain( $excerpt ), self::DESCRIPTION_LENGTH ),
			'css'         => $markup->css,
			'blocks'      => $markup->blocks,
		);
	}

	/**
	 * @param array<string, mixed> $item Rendered.
	 * @return array<string, mixed>
	 */
	private function filter( array $item, WP_Post $post ): array {
		$maps = array(
			'terms'  => (array) $item['terms'],
			'fields' => array(),
		);

		/**
		 * Filters an item before it is stored. Keys may be added; those that are removed come back.
		 *
		 * @param array<string, mixed> $item The Item, with `terms` and `fields` as arrays.
		 * @param WP_Post              $post Its post.
		 */
		$item = array_replace( $item, apply_filters( 'chisel_item', array_replace( $item, $maps ), $post ) );

		return array_replace(
			$item,
			array(
				'id'     => $post->ID,
				'path'   => Paths::clean( $item['path'] ),
				'terms'  => $item['terms'] ?: (object) array(),
				'seo'    => array_replace( self::NO_SEO, $item['seo'] ),
				'fields' => is_array( $item['fields'] ) && ! array_is_list( $item['fields'] ) ? $item['fields'] : (object) $item['fields'],
			)
		);
	}

	/**
	 * @return array<string, mixed>|null
	 */
	private function featured_image( WP_Post $post, Trace $trace ): ?array {
		$id = (int) get_post_thumbnail_id( $post );

		if ( $id <= 0 ) {
			return null;
		}

		$trace->add( Source::post( $id ) );

		$url  = wp_attachment_is_image( $id ) || 'image/svg+xml' === get_post_mime_type( $id ) ? wp_get_attachment_url( $id ) : false;
		$size = wp_get_attachment_metadata( $id ) ?: array();

		return $url ? array(
			'url'     => $url,
			'alt'     => Text::decode( (string) get_post_meta( $id, '_wp_attachment_image_alt', true ) ),
			'caption' => Text::plain( (string) wp_get_attachment_caption( $id ) ),
			'width'   => (int) ( $size['width'] ?? 0 ) ?: null,
			'height'  => (int) ( $size['height'] ?? 0 ) ?: null,
		) : null;
	}

	/**
	 * @return array<string, list<array<string, mixed>>>
	 */
	private function terms( WP_Post $post ): array {
		$taxonomies = fn (): array => array_intersect( array_keys( $this->visibility->taxonomies() ), get_object_taxonomies( $post ) );
		$reference  = fn ( WP_Term $term ): array => $this->visitor->once( "term $term->term_taxonomy_id", fn (): array => Terms::reference( $term, $this->paths ) );
		$terms      = array();

		foreach ( $this->visitor->once( "taxonomies $post->post_type", $taxonomies ) as $taxonomy ) {
			$found = get_the_terms( $post, $taxonomy );

			if ( is_array( $found ) ) {
				$terms[ $taxonomy ] = array_map( $reference, Terms::sort( $found ) );
			}
		}

		return $terms;
	}

	/**
	 * @return array<string, mixed>|null
	 */
	private function author( WP_Post $post ): ?array {
		$user = post_type_supports( $post->post_type, 'author' ) ? get_userdata( (int) $post->post_author ) : false;

		return $user ? array(
			'id'   => $user->ID,
			'slug' => Text::valid( rawurldecode( $user->user_nicename ) ),
			'name' => Text::decode( $user->display_name ),
			'path' => $this->paths->of_author( $user ),
		) : null;
	}
}

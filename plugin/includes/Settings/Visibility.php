<?php

declare(strict_types=1);

namespace Chisel\Settings;

use WP_Post;
use WP_Taxonomy;

defined( 'ABSPATH' ) || exit;

/**
 * Says which posts, types and taxonomies the public site may show.
 *
 * The answers are those for a logged-out visitor, whoever is logged in.
 */
final class Visibility {

	/**
	 * @param array<int, true> $hidden Posts that do not count as items, by ID.
	 */
	public function __construct( private readonly Settings $settings, private readonly array $hidden = array() ) {}

	/**
	 * Gives the same answers, but with these posts counting as not public.
	 *
	 * @param list<int> $ids Posts.
	 */
	public function without( array $ids ): self {
		return new self( $this->settings, array_fill_keys( $ids, true ) );
	}

	/**
	 * Whether the post is an item. One with a password is, but without its body.
	 */
	public function is_public( WP_Post $post ): bool {
		return ! isset( $this->hidden[ $post->ID ] )
			&& in_array( $post->post_status, self::statuses(), true )
			&& in_array( $post->post_type, $this->types(), true );
	}

	/**
	 * The item with this ID, if there is one.
	 */
	public function item( int $id ): ?WP_Post {
		$post = $id > 0 ? get_post( $id ) : null;

		return $post && $this->is_public( $post ) ? $post : null;
	}

	/**
	 * The post types that are public, and chosen in the settings.
	 *
	 * @return list<string>
	 */
	public function types(): array {
		$public = array_filter( get_post_types( array( 'public' => true ) ), 'is_post_type_viewable' );
		unset( $public['attachment'] );

		return array_values( array_intersect( $public, $this->settings->get( 'post_types' ) ?? $public ) );
	}

	/**
	 * The public taxonomies of those types, by name.
	 *
	 * @return array<string, WP_Taxonomy>
	 */
	public function taxonomies(): array {
		$types = $this->types();

		return array_filter(
			get_taxonomies( array( 'public' => true ), 'objects' ),
			static fn ( WP_Taxonomy $taxonomy ): bool => is_taxonomy_viewable( $taxonomy )
				&& array_intersect( $taxonomy->object_type, $types )
		);
	}

	/**
	 * The statuses that visitors can see: `publish`, and any that a plugin adds.
	 *
	 * @return list<string>
	 */
	public static function statuses(): array {
		return array_values( array_filter( get_post_stati(), 'is_post_status_viewable' ) );
	}
}

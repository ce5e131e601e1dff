<?php

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;
use WP_REST_Post_Meta_Fields;
use WP_Taxonomy;

defined( 'ABSPATH' ) || exit;

/**
 * Reads changes in the shape of a `wp/v2` post, and keeps only what the current user could save.
 *
 * A preview runs on the public site's origin, so its markup is filtered as a save would filter it.
 */
final class EditsReader {

	private const TEXT_FIELDS = array(
		'title'    => 'post_title',
		'content'  => 'post_content',
		'excerpt'  => 'post_excerpt',
		'password' => 'post_password',
	);

	/**
	 * The name of the field that holds a taxonomy's terms.
	 */
	public static function field_of( WP_Taxonomy $taxonomy ): string {
		return $taxonomy->rest_base ? (string) $taxonomy->rest_base : $taxonomy->name;
	}

	/**
	 * The edits among the changes. Whatever is unknown, malformed or forbidden is left as it is saved.
	 *
	 * @param array<string, mixed> $changes New values, by the names of the REST API.
	 */
	public function read( WP_Post $post, array $changes ): Edits {
		$meta = is_array( $changes['meta'] ?? null ) ? $this->meta( $post, $changes['meta'] ) : array();

		if ( is_numeric( $changes['featured_media'] ?? null ) ) {
			$image    = (int) $changes['featured_media'];
			$is_image = $image > 0 && 'attachment' === get_post_type( $image );

			$meta['_thumbnail_id'] = $is_image ? array( (string) $image ) : array();
		}

		/**
		 * Filters the unsaved meta that a preview shows. Add only what the current user could save.
		 *
		 * @param array<string, list<mixed>> $meta    All the values of each changed key.
		 * @param WP_Post                    $post    The item as it is saved.
		 * @param array<string, mixed>       $changes What the editor sent, not yet sanitized.
		 */
		$meta = apply_filters( 'chisel_preview_meta', $meta, $post, $changes );

		return new Edits(
			$this->text( $post, $changes ) + $this->place( $post, $changes ),
			$this->terms( $post, $changes ),
			$meta,
			isset( $changes['sticky'] ) ? (bool) $changes['sticky'] : null,
		);
	}

	/**
	 * The fields that hold words.
	 *
	 * @param array<string, mixed> $changes New values.
	 * @return array<string, string>
	 */
	private function text( WP_Post $post, array $changes ): array {
		$fields = array();

		foreach ( self::TEXT_FIELDS as $name => $field ) {
			$value = $changes[ $name ]['raw'] ?? $changes[ $name ] ?? null;

			if ( is_string( $value ) ) {
				$filtered         = sanitize_post_field( $field, wp_slash( $value ), $post->ID, 'db' );
				$fields[ $field ] = wp_unslash( (string) $filtered );
			}
		}

		return $fields;
	}

	/**
	 * The fields that say where the item goes, when, and by whom.
	 *
	 * @param array<string, mixed> $changes New values.
	 * @return array<string, int|string>
	 */
	private function place( WP_Post $post, array $changes ): array {
		$fields = array();
		$dates  = is_string( $changes['date'] ?? null ) ? rest_get_date_with_gmt( $changes['date'] ) : null;

		if ( $dates ) {
			list( $fields['post_date'], $fields['post_date_gmt'] ) = $dates;
		}

		if ( is_string( $changes['slug'] ?? null ) ) {
			$fields['post_name'] = sanitize_title( $changes['slug'] );
		}

		if ( is_numeric( $changes['parent'] ?? null ) ) {
			$parent = absint( $changes['parent'] );

			$is_loop = in_array( $post->ID, array( $parent, ...get_post_ancestors( $parent ) ), true );

			if ( ! $parent || ( get_post( $parent ) && ! $is_loop ) ) {
				$fields['post_parent'] = $parent;
			}
		}

		if (
			is_numeric( $changes['author'] ?? null )
			&& current_user_can( get_post_type_object( $post->post_type )?->cap->edit_others_posts )
		) {
			$fields['post_author'] = (string) absint( $changes['author'] );
		}

		return $fields;
	}

	/**
	 * Term IDs by taxonomy.
	 *
	 * @param array<string, mixed> $changes New values.
	 * @return array<string, list<int>>
	 */
	private function terms( WP_Post $post, array $changes ): array {
		$terms = array();

		foreach ( get_object_taxonomies( $post, 'objects' ) as $taxonomy ) {
			$ids = $changes[ self::field_of( $taxonomy ) ] ?? null;

			if ( is_array( $ids ) && current_user_can( $taxonomy->cap->assign_terms ) ) {
				$ids = wp_parse_id_list( array_filter( $ids, 'is_numeric' ) );

				$terms[ $taxonomy->name ] = array_values( array_filter( $ids ) );
			}
		}

		// A post that is saved with no category gets the default one.
		if ( 'post' === $post->post_type && array() === ( $terms['category'] ?? null ) ) {
			$terms['category'] = array( (int) get_option( 'default_category' ) );
		}

		return $terms;
	}

	/**
	 * The values of each key that is registered for the REST API.
	 *
	 * @param array<string, mixed> $sent New values, by their names there.
	 * @return array<string, list<mixed>>
	 */
	private function meta( WP_Post $post, array $sent ): array {
		$schemas = ( new WP_REST_Post_Meta_Fields( $post->post_type ) )->get_field_schema()['properties'];
		$keys    = get_registered_meta_keys( 'post', $post->post_type ) + get_registered_meta_keys( 'post' );
		$meta    = array();

		foreach ( $keys as $key => $args ) {
			$name = $args['show_in_rest']['name'] ?? $key;

			if (
				! isset( $schemas[ $name ] )
				|| ! array_key_exists( $name, $sent )
				|| ! current_user_can( 'edit_post_meta', $post->ID, $key )
			) {
				continue;
			}

			if ( null === $sent[ $name ] ) {
				$meta[ $key ] = array();
			} elseif ( true === rest_validate_value_from_schema( $sent[ $name ], $schemas[ $name ], $name ) ) {
				$value        = rest_sanitize_value_from_schema( $sent[ $name ], $schemas[ $name ] );
				$meta[ $key ] = array_map(
					static fn ( mixed $one ): mixed => sanitize_meta( $key, $one, 'post', $post->post_type ),
					$args['single'] ? array( $value ) : array_values( $value )
				);
			}
		}

		return $meta;
	}
}

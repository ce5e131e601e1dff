<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;
use WP_REST_Post_Meta_Fields;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Puts in `fields` what `wp/v2` would show a visitor in `meta`, and no other meta.
 */
final class RestMeta {

	/** Core's own, which is in the content already. */
	private const FOOTNOTES = 'footnotes';

	public function register(): void {
		add_filter( 'chisel_item', $this->add_fields( ... ), 1, 2 );
		add_filter( 'chisel_shows_meta', $this->shows_meta( ... ), 10, 3 );
	}

	private function shows_meta( mixed $is_shown, string $key, WP_Post $post ): bool {
		return $is_shown || isset( $this->registered( $post )[ $key ] );
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private function add_fields( array $item, WP_Post $post ): array {
		if ( $item['protected'] || ! array_diff_key( $this->registered( $post ), array( self::FOOTNOTES => true ) ) ) {
			return $item;
		}

		$meta   = new WP_REST_Post_Meta_Fields( $post->post_type );
		$values = $meta->get_value( $post->ID, new WP_REST_Request( 'GET' ) );
		$values = (array) rest_filter_response_by_context( $values, $meta->get_field_schema(), 'view' );

		unset( $values[ self::FOOTNOTES ] );
		$names = array();

		foreach ( $this->registered( $post ) as $key => $registration ) {
			$names[ $registration['show_in_rest']['name'] ?? $key ] = true;
		}

		$item['fields'] += array_intersect_key( $values, $names );

		return $item;
	}

	/**
	 * The keys that the REST API shows to visitors.
	 *
	 * @return array<string, array<string, mixed>>
	 */
	private function registered( WP_Post $post ): array {
		if ( empty( get_post_type_object( $post->post_type )->show_in_rest ) ) {
			return array();
		}

		$keys = get_registered_meta_keys( 'post', $post->post_type );

		// Meta that is registered for all types is shown only by those that support custom fields.
		if ( post_type_supports( $post->post_type, 'custom-fields' ) ) {
			$keys += get_registered_meta_keys( 'post' );
		}

		return array_filter(
			$keys,
			static fn ( array $meta ): bool => $meta['show_in_rest']
				&& in_array( 'view', $meta['show_in_rest']['schema']['context'] ?? array( 'view' ), true )
		);
	}
}

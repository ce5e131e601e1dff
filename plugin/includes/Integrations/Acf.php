<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Adds to `fields` the groups of Advanced Custom Fields that have "Show in REST API" on. Tried with
 * version 6.8.
 */
final class Acf {

	/**
	 * A static site cannot look an ID up, so these come in full. The rest come as ACF's REST API gives
	 * them: in full, a related post or user would bring its draft text or email address along.
	 */
	private const FORMATTED = array( 'image', 'file', 'gallery', 'wysiwyg', 'oembed' );

	/** Where it keeps the fields' settings. */
	private const TYPES = array( 'acf-field-group', 'acf-field' );

	public function register(): void {
		add_filter( 'chisel_item', $this->add_fields( ... ), 1, 2 );
		add_filter( 'chisel_shows_meta', $this->shows_meta( ... ), 10, 3 );
		add_filter(
			'chisel_shared_post_types',
			static fn ( mixed $types ): array => array( ...(array) $types, ...self::TYPES )
		);
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private function add_fields( array $item, WP_Post $post ): array {
		if (
			$item['protected']
			|| ! function_exists( 'acf_get_value' )
			|| ! function_exists( 'acf_format_value_for_rest' )
		) {
			return $item;
		}

		// Registered for REST, but only the editor's bookkeeping.
		unset( $item['fields']['_acf_changed'] );

		// ACF keeps the values that it has read, and a render must read them to be told of changes.
		if ( function_exists( 'acf_get_store' ) ) {
			acf_get_store( 'values' )->reset();
		}

		foreach ( $this->fields( $post ) as $field ) {
			$format = in_array( $field['type'], self::FORMATTED, true ) ? 'standard' : 'light';
			$value  = acf_get_value( $post->ID, $field );

			$item['fields'][ $field['name'] ] = acf_format_value_for_rest( $value, $post->ID, $field, $format );
		}

		return $item;
	}

	/**
	 * The meta of a sub-field that a render has read counts as well.
	 */
	private function shows_meta( mixed $is_shown, string $key, WP_Post $post ): bool {
		if ( $is_shown || is_protected_meta( $key, 'post' ) ) {
			return (bool) $is_shown;
		}

		return in_array( $key, array_column( $this->fields( $post ), 'name' ), true );
	}

	/**
	 * @return list<mixed> Each is an array of a field's settings.
	 */
	private function fields( WP_Post $post ): array {
		if ( ! function_exists( 'acf_get_field_groups' ) || ! function_exists( 'acf_get_fields' ) ) {
			return array();
		}

		$fields = array();

		foreach ( acf_get_field_groups( array( 'post_id' => $post->ID ) ) as $group ) {
			if ( ! empty( $group['show_in_rest'] ) ) {
				$fields = array_merge( $fields, acf_get_fields( $group ) ?: array() );
			}
		}

		// Tabs and messages have no name.
		return array_values( array_filter( $fields, static fn ( array $field ): bool => ! empty( $field['name'] ) ) );
	}
}

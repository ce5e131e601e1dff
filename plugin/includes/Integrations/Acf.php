<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Adds the groups of Advanced Custom Fields that have "Show in REST API" on to the `fields` of items, and
 * those of its options pages to the site's. Tried with version 6.8, and with Secure Custom Fields 6.4.
 */
final class Acf {

	/**
	 * A static site cannot look an ID up, so these come in full. The rest come as ACF's REST API gives
	 * them: in full, a related post or user would bring its draft text or email address along.
	 */
	private const FORMATTED = array( 'image', 'file', 'gallery', 'wysiwyg', 'oembed' );

	/** Where it keeps the fields' settings. */
	private const TYPES = array( 'acf-field-group', 'acf-field', 'acf-ui-options-page' );

	public function register(): void {
		add_filter( 'chisel_item', $this->add_fields( ... ), 1, 2 );
		add_filter( 'chisel_site_fields', $this->add_site_fields( ... ), 1 );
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
		if ( $item['protected'] || ! function_exists( 'acf_get_value' ) ) {
			return $item;
		}

		// Registered for REST, but only the editor's bookkeeping.
		unset( $item['fields']['_acf_changed'] );

		$values = $this->values( $post->ID, $this->fields( array( 'post_id' => $post->ID ) ) );

		return array_replace( $item, array( 'fields' => array_replace( $item['fields'], $values ) ) );
	}

	/**
	 * @param array<string, mixed> $fields The site's.
	 * @return array<string, mixed>
	 */
	private function add_site_fields( array $fields ): array {
		$pages = function_exists( 'acf_get_options_pages' ) ? acf_get_options_pages() : array();

		foreach ( $pages ?: array() as $page ) {
			$fields += $this->values(
				$page['post_id'],
				$this->fields( array( 'options_page' => $page['menu_slug'] ) )
			);
		}

		return $fields;
	}

	/**
	 * @param int|string  $owner  A post's ID, or what stands for one on an options page.
	 * @param list<mixed> $fields Their settings.
	 * @return array<string, mixed> By name.
	 */
	private function values( int|string $owner, array $fields ): array {
		if ( ! function_exists( 'acf_get_value' ) || ! function_exists( 'acf_format_value_for_rest' ) ) {
			return array();
		}

		// ACF keeps the values that it has read, and a render must read them to be told of changes.
		if ( function_exists( 'acf_get_store' ) ) {
			acf_get_store( 'values' )->reset();
		}

		$values = array();

		foreach ( $fields as $field ) {
			$format = in_array( $field['type'], self::FORMATTED, true ) ? 'standard' : 'light';

			$values[ $field['name'] ] = acf_format_value_for_rest(
				acf_get_value( $owner, $field ),
				$owner,
				$field,
				$format
			);
		}

		return $values;
	}

	/**
	 * The meta of a sub-field that a render has read counts as well.
	 */
	private function shows_meta( mixed $is_shown, string $key, WP_Post $post ): bool {
		if ( $is_shown || is_protected_meta( $key, 'post' ) ) {
			return (bool) $is_shown;
		}

		return in_array( $key, array_column( $this->fields( array( 'post_id' => $post->ID ) ), 'name' ), true );
	}

	/**
	 * @param array<string, mixed> $screen Where the fields are edited, in the terms of ACF's location rules.
	 * @return list<mixed> Each is an array of a field's settings.
	 */
	private function fields( array $screen ): array {
		if ( ! function_exists( 'acf_get_field_groups' ) || ! function_exists( 'acf_get_fields' ) ) {
			return array();
		}

		$fields = array();

		foreach ( acf_get_field_groups( $screen ) as $group ) {
			if ( ! empty( $group['show_in_rest'] ) ) {
				$fields = array_merge( $fields, acf_get_fields( $group ) ?: array() );
			}
		}

		// Tabs and messages have no name.
		return array_values( array_filter( $fields, static fn ( array $field ): bool => ! empty( $field['name'] ) ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Support\ErrorLog;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Adds the groups of Advanced Custom Fields that have "Show in REST API" on to the `fields` of items, and
 * those of its options pages to the site's. Tried with version 6.8, and with Secure Custom Fields 6.8.
 */
final class Acf {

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

		$values = new AcfValues( $post->ID );

		$item['fields']   = array_replace( $item['fields'], $values->read( $this->fields_of( $post ) ) );
		$item['warnings'] = array_merge( $item['warnings'], $values->warnings() );

		return $item;
	}

	/**
	 * @param array<string, mixed> $fields The site's.
	 * @return array<string, mixed>
	 */
	private function add_site_fields( array $fields ): array {
		$pages = function_exists( 'acf_get_options_pages' ) ? acf_get_options_pages() : array();

		foreach ( $pages ?: array() as $page ) {
			$values  = new AcfValues( $page['post_id'] );
			$fields += $values->read( $this->fields( array( 'options_page' => $page['menu_slug'] ) ) );

			foreach ( $values->warnings() as $warning ) {
				ErrorLog::write( "Chisel, options page {$page['menu_slug']}: $warning" );
			}
		}

		return $fields;
	}

	/**
	 * The meta of a sub-field that a render has read counts as well.
	 */
	private function shows_meta( mixed $is_shown, string $key, WP_Post $post ): bool {
		if ( $is_shown || is_protected_meta( $key, 'post' ) ) {
			return (bool) $is_shown;
		}

		return in_array( $key, array_column( $this->fields_of( $post ), 'name' ), true );
	}

	/**
	 * Gives a post's fields, without those that the site takes out of ACF's REST API with ACF's own filter.
	 *
	 * @return array<mixed> Each is an array of a field's settings.
	 */
	private function fields_of( WP_Post $post ): array {
		$fields   = $this->fields( array( 'post_id' => $post->ID ) );
		$resource = array(
			'type'     => 'post',
			'sub_type' => $post->post_type,
			'id'       => $post->ID,
		);

		// phpcs:ignore WordPress.NamingConventions -- ACF's own hook.
		return $fields ? (array) apply_filters( 'acf/rest/get_fields', $fields, $resource, 'GET' ) : array();
	}

	/**
	 * @param array<string, mixed> $screen Where the fields are edited, in the terms of ACF's location rules.
	 * @return array<mixed> Each is an array of a field's settings.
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

		return $fields;
	}
}

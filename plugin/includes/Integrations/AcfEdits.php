<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Support\Hooks;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Turns what is typed in ACF's boxes into the meta that a save would store, for previews. Tried with version 6.8.
 */
final class AcfEdits {

	/** ACF rehearses a save in this way to preview its blocks. With no post's ID, it has no post to change. */
	private const STAND_IN = 'block_chisel_preview';

	/** Settings with which saving a value also writes elsewhere: terms, other posts, or the field's own choices. */
	private const SIDE_EFFECTS = array(
		'save_terms',
		'bidirectional',
		'save_custom',
		'save_other_choice',
		'save_options',
	);

	public function register(): void {
		add_filter( 'chisel_preview_meta', $this->add_meta( ... ), 10, 3 );
	}

	/**
	 * @param array<string, list<mixed>> $meta    All the values of each changed key.
	 * @param array<string, mixed>       $changes What the editor sent. `acf` holds ACF's inputs, by field key.
	 * @return array<string, list<mixed>>
	 */
	private function add_meta( array $meta, WP_Post $post, array $changes ): array {
		$values = is_array( $changes['acf'] ?? null ) ? $this->permitted( $post, $changes['acf'] ) : array();

		foreach ( $this->rehearse_save( $values ) as $key => $value ) {
			$value = sanitize_meta( (string) $key, $value, 'post', $post->post_type );

			// The database would give a number back as text.
			$meta[ (string) $key ] = array( is_scalar( $value ) ? (string) $value : $value );
		}

		return $meta;
	}

	/**
	 * The values of the item's own fields, with markup filtered as ACF filters it on a save.
	 *
	 * @param array<mixed> $values By field key.
	 * @return array<mixed>
	 */
	private function permitted( WP_Post $post, array $values ): array {
		if (
			! function_exists( 'acf_get_field_groups' )
			|| ! function_exists( 'acf_get_fields' )
			|| ! function_exists( 'acf_allow_unfiltered_html' )
		) {
			return array();
		}

		$fields = array();

		foreach ( acf_get_field_groups( array( 'post_id' => $post->ID ) ) as $group ) {
			$fields = array_merge( $fields, acf_get_fields( $group ) ?: array() );
		}

		// The editor holds only one page of a paginated repeater, so a preview shows its saved rows.
		$fields = array_filter( $fields, static fn ( array $field ): bool => empty( $field['pagination'] ) );

		// The inputs of a seamless clone's fields are below the clone's key, which begins their `prefix`.
		$keys = array_map(
			static fn ( array $field ): string => preg_match( '/^acf\[([^]]+)]/', $field['prefix'] ?? '', $clone )
				? $clone[1]
				: $field['key'],
			$fields
		);

		$values = array_intersect_key( $values, array_flip( $keys ) );

		return acf_allow_unfiltered_html() ? $values : wp_kses_post_deep( $values );
	}

	/**
	 * The meta that ACF would store.
	 *
	 * @param array<mixed> $values By field key.
	 * @return array<mixed> By meta key.
	 */
	private function rehearse_save( array $values ): array {
		if ( ! $values || ! function_exists( 'acf_setup_meta' ) || ! function_exists( 'acf_reset_meta' ) ) {
			return array();
		}

		$meta = Hooks::during(
			array( 'acf/pre_update_value' => $this->without_side_effects( ... ) ),
			static fn (): array => acf_setup_meta( wp_slash( $values ), self::STAND_IN )
		);

		acf_reset_meta( self::STAND_IN );

		return wp_unslash( $meta );
	}

	/**
	 * Updates a field that writes elsewhere as one that does not. Sub-fields come through here too.
	 *
	 * @param mixed                $result Null to let ACF go on.
	 * @param array<string, mixed> $field  The field's settings.
	 */
	private function without_side_effects( mixed $result, mixed $value, mixed $id, array $field ): mixed {
		$harmless = array_fill_keys( self::SIDE_EFFECTS, false );

		if (
			null !== $result
			|| ! array_filter( array_intersect_key( $field, $harmless ) )
			|| ! function_exists( 'acf_update_value' )
		) {
			return $result;
		}

		return (bool) acf_update_value( $value, $id, $harmless + $field );
	}
}

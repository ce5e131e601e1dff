<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use Chisel\Support\Hooks;

defined( 'ABSPATH' ) || exit;

/**
 * Reads the values of ACF's fields for the public site, from one post or options page.
 *
 * Most come as ACF's REST API gives them. Formatted as for a theme, a related post or user would bring its
 * draft text or email address along.
 */
final class AcfValues {

	/** The types that hold attachments. At the top they come in full, since a static site cannot look an ID up. */
	private const MEDIA = array( 'image', 'file', 'gallery' );

	/** The types that are HTML only once they are formatted. They are formatted at any depth. */
	private const HTML = array( 'wysiwyg', 'oembed' );

	/** @var list<string> */
	private array $warnings = array();

	/**
	 * @param int|string $owner A post's ID, or what stands for one on an options page.
	 */
	public function __construct( private readonly int|string $owner ) {}

	/**
	 * @param array<mixed> $fields Their settings.
	 * @return array<string, mixed> By name.
	 */
	public function read( array $fields ): array {
		$fields  = $this->readable( $fields );
		$filters = array(
			'acf/load_value'                 => $this->without_private_media( ... ),
			'acf/rest/format_value_for_rest' => $this->finish_formatting( ... ),
		);

		// A render must read each value from the database to be told of its changes.
		self::forget_cached_values();

		return Hooks::during(
			$filters,
			fn (): array => array_combine( array_column( $fields, 'name' ), array_map( $this->value( ... ), $fields ) )
		);
	}

	/**
	 * Says what `read()` has left out, in words that are safe in public.
	 *
	 * @return list<string>
	 */
	public function warnings(): array {
		return array_values( array_unique( $this->warnings ) );
	}

	/**
	 * @param array<string, mixed> $field Its settings.
	 */
	private function value( array $field ): mixed {
		if ( ! function_exists( 'acf_get_value' ) || ! function_exists( 'acf_format_value_for_rest' ) ) {
			return null;
		}

		$format = in_array( $field['type'], array( ...self::MEDIA, ...self::HTML ), true ) ? 'standard' : 'light';

		return acf_format_value_for_rest( acf_get_value( $this->owner, $field ), $this->owner, $field, $format );
	}

	/**
	 * Leaves out, at any depth, the fields that have no name, such as tabs, and those of a type that ACF
	 * does not know, on which it would throw.
	 *
	 * @param array<mixed> $fields Their settings.
	 * @return list<array<string, mixed>>
	 */
	private function readable( array $fields ): array {
		$readable = array();

		foreach ( $fields as $field ) {
			if ( empty( $field['name'] ) ) {
				continue;
			}

			if ( function_exists( 'acf_get_field_type' ) && ! acf_get_field_type( $field['type'] ) ) {
				$this->warnings[] = sprintf(
					'The field “%1$s” is left out, because no active plugin has the type “%2$s”.',
					$field['name'],
					$field['type']
				);
				continue;
			}

			$field = $this->with_readable_sub_fields( $field );

			if ( ! empty( $field['layouts'] ) ) {
				$field['layouts'] = array_map( $this->with_readable_sub_fields( ... ), $field['layouts'] );
			}

			$readable[] = $field;
		}

		return $readable;
	}

	/**
	 * @param array<string, mixed> $settings Those of a field, or of a layout of flexible content.
	 * @return array<string, mixed>
	 */
	private function with_readable_sub_fields( array $settings ): array {
		if ( ! empty( $settings['sub_fields'] ) ) {
			$settings['sub_fields'] = $this->readable( $settings['sub_fields'] );
		}

		return $settings;
	}

	/**
	 * Takes private attachments out of a value that ACF has loaded. ACF describes any attachment to anyone.
	 *
	 * @param array<string, mixed> $field Its settings. Sub-fields come through here too.
	 */
	private function without_private_media( mixed $value, mixed $owner, array $field ): mixed {
		$is_media = in_array( $field['type'] ?? '', self::MEDIA, true );
		$private  = $is_media ? array_filter( (array) $value, $this->is_private( ... ) ) : array();

		if ( ! $private ) {
			return $value;
		}

		$this->warnings[] = sprintf(
			'A file in the field “%s” is left out, because it is private, or belongs to a private post.',
			$field['name']
		);

		return is_array( $value ) ? array_values( array_diff_key( $value, $private ) ) : '';
	}

	/**
	 * Tells whether an attachment is private, or was uploaded to another post that is private.
	 */
	private function is_private( mixed $id ): bool {
		$file = is_numeric( $id ) && $id > 0 ? get_post( (int) $id ) : null;

		if ( 'attachment' !== $file?->post_type ) {
			return false;
		}

		// A render follows the posts whose file or link it reads, and must follow the status of these two.
		get_attached_file( $file->ID );

		if ( $file->post_parent ) {
			get_permalink( $file->post_parent );
		}

		$status = $file->post_parent === $this->owner ? $file->post_status : get_post_status( $file );

		return in_array( $status, array( 'private', 'trash' ), true );
	}

	/**
	 * Mends what ACF's REST API gives for HTML inside another field, and for flexible content.
	 *
	 * @param array<string, mixed> $field Its settings. Sub-fields come through here too.
	 */
	private function finish_formatting( mixed $value, mixed $owner, array $field, mixed $raw, mixed $format ): mixed {
		// A row that is switched off leaves a gap in the keys, which would make a JSON object of the list.
		if ( 'flexible_content' === $field['type'] && is_array( $value ) ) {
			return array_values( $value );
		}

		// A value that differs from the raw one has been formatted already, by ACF or by the site's own filter.
		$is_raw_html = 'light' === $format && $value === $raw && in_array( $field['type'], self::HTML, true );

		if ( ! $is_raw_html || ! function_exists( 'acf_format_value' ) ) {
			return $value;
		}

		// ACF caches a formatted value by its field's name, which every row has, and other fields may.
		self::forget_cached_values();
		$value = acf_format_value( $raw, $owner, $field );
		self::forget_cached_values();

		return $value;
	}

	private static function forget_cached_values(): void {
		if ( function_exists( 'acf_get_store' ) ) {
			acf_get_store( 'values' )->reset();
		}
	}
}

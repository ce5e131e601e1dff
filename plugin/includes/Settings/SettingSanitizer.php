<?php

declare(strict_types=1);

namespace Chisel\Settings;

use Chisel\Support\Address;
use WP_Error;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Checks settings against `Schema`, and brings them to the form in which they are stored.
 *
 * WordPress's validator decides. The messages are Chisel's, because a person reads them beside a
 * field, and WordPress's name the argument and its type.
 */
final class SettingSanitizer {

	/**
	 * Cleans all the values, or names all the faults.
	 *
	 * @param array<string, mixed>  $values Settings by name.
	 * @param array<string, string> $faults Faults that are already known.
	 * @return array<string, mixed>
	 * @throws InvalidSettings When any value is wrong.
	 */
	public static function clean( array $values, array $faults ): array {
		foreach ( $values as $name => $value ) {
			$values[ $name ] = self::setting( $name, $value );

			if ( $values[ $name ] instanceof WP_Error ) {
				$faults[ $name ] ??= $values[ $name ]->get_error_message();
			}
		}

		if ( $faults ) {
			throw new InvalidSettings( $faults );
		}

		return $values;
	}

	/**
	 * Gives a setting's stored form, or a `WP_Error`.
	 */
	private static function setting( string $name, mixed $value ): mixed {
		$schema = Schema::PROPERTIES[ $name ] ?? null;

		if ( ! $schema ) {
			/* translators: %s: the name of a setting. */
			return self::fault( sprintf( __( 'Chisel has no setting called “%s”.', 'chisel' ), $name ) );
		}

		// Forms and scripts also say "on" and "yes", which WordPress's validator refuses.
		if ( 'boolean' === $schema['type'] ) {
			$value = filter_var( $value, FILTER_VALIDATE_BOOLEAN, FILTER_NULL_ON_FAILURE );
		}

		$check = rest_validate_value_from_schema( $value, $schema );

		// WordPress would split a string into a list, at each comma or space.
		$is_string_for_list = isset( $schema['items'] ) && is_scalar( $value );

		if ( $check instanceof WP_Error || $is_string_for_list ) {
			return self::fault( self::advice( $schema, $value ) );
		}

		return self::format( $value, $schema );
	}

	/**
	 * Gives the stored form of a value of the right type, or a `WP_Error`.
	 *
	 * @param array<string, mixed> $schema Of the setting, or of an entry in its list.
	 */
	private static function format( mixed $value, array $schema ): mixed {
		if ( is_array( $value ) && isset( $schema['items'] ) ) {
			return self::format_list( $value, $schema['items'] );
		}

		$formatted = match ( $schema['format'] ?? null ) {
			'site'   => '' === trim( $value ) ? '' : Address::site( $value ),
			'origin' => '*' === $value ? '*' : Address::origin( $value ),
			'block'  => preg_match( '#^[a-z][a-z0-9-]*/[a-z][a-z0-9-]*$#D', $value ) ? $value : null,
			'secret' => Secret::is_valid( $value ) ? $value : null,
			default  => rest_sanitize_value_from_schema( $value, $schema ),
		};

		if ( null === $formatted && isset( $schema['format'] ) ) {
			return self::fault( self::advice( $schema, $value ) );
		}

		return $formatted;
	}

	/**
	 * Formats each entry of a list, and drops blank and repeated ones.
	 *
	 * @param array<string>        $entries As typed.
	 * @param array<string, mixed> $schema  Of one entry.
	 * @return list<mixed>|WP_Error
	 */
	private static function format_list( array $entries, array $schema ): array|WP_Error {
		$list = array();

		foreach ( array_filter( array_map( 'trim', $entries ) ) as $entry ) {
			$formatted = self::format( $entry, $schema );

			if ( $formatted instanceof WP_Error ) {
				return $formatted;
			}

			$list[] = $formatted;
		}

		return array_values( array_unique( $list ) );
	}

	/**
	 * Says what to enter in place of a wrong value.
	 *
	 * @param array<string, mixed> $schema What the value failed.
	 */
	private static function advice( array $schema, mixed $value ): string {
		if ( array() === $value && isset( $schema['minItems'] ) ) {
			return __( 'Choose at least one.', 'chisel' );
		}

		if ( isset( $schema['enum'] ) ) {
			/* translators: %s: a list of values. */
			return sprintf( __( 'Give one of: %s.', 'chisel' ), implode( ', ', $schema['enum'] ) );
		}

		return match ( $schema['format'] ?? $schema['type'] ) {
			'site'    => __(
				'Enter a web address such as https://www.example.com, with no user name or password in it.',
				'chisel'
			),
			'origin'  => sprintf(
				/* translators: %s: what was typed. */
				__( '“%s” is not an origin. Enter one such as https://app.example.com, or * for any.', 'chisel' ),
				$value
			),
			/* translators: %s: what was typed. */
			'block'   => sprintf( __( '“%s” is not the name of a block, such as core/button.', 'chisel' ), $value ),
			'secret'  => __( 'A secret is “whsec_” followed by base64.', 'chisel' ),
			'boolean' => __( 'Give true or false.', 'chisel' ),
			/* translators: %d: a number. */
			'integer' => sprintf( __( 'Enter a whole number of seconds from 0 to %d.', 'chisel' ), $schema['maximum'] ),
			/* translators: %d: a number. */
			default   => sprintf( __( 'Give a list of at most %d names.', 'chisel' ), $schema['maxItems'] ?? 0 ),
		};
	}

	private static function fault( string $advice ): WP_Error {
		return new WP_Error( 'rest_invalid_param', $advice );
	}
}

<?php
/**
 * What each setting may hold.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

use InvalidArgumentException;

/**
 * Checks settings and brings them to the form in which they are stored.
 */
final class Fields {

	private const MAX_QUIET_PERIOD = 60;
	private const MAX_LIST         = 1000;

	/**
	 * Cleans all the values, or names all the faults.
	 *
	 * @param array<string, mixed>  $values Settings by name.
	 * @param array<string, string> $faults Faults that are already known.
	 * @return array<string, mixed>
	 * @throws InvalidSettings When any is wrong.
	 */
	public static function clean( array $values, array $faults ): array {
		foreach ( $values as $name => $value ) {
			try {
				$values[ $name ] = match ( $name ) {
					'site_url', 'preview_url'      => self::site( $value ),
					'post_types', 'allowed_blocks' => null === $value ? null : self::names( $value ),
					'private_api', 'headless'      => self::flag( $value ),
					'cors_origins'                 => self::origins( $value ),
					'quiet_period'                 => self::seconds( $value ),
					'secret'                       => self::secret( $value ),
					/* translators: %s: the name of a setting. */
					default                        => self::refuse( sprintf( __( 'Chisel has no setting called “%s”.', 'chisel' ), $name ) ),
				};
			} catch ( InvalidArgumentException $fault ) {
				$faults[ $name ] ??= $fault->getMessage();
			}
		}

		if ( $faults ) {
			throw new InvalidSettings( $faults );
		}

		return $values;
	}

	/**
	 * A site's address, or '' for none.
	 */
	private static function site( mixed $value ): string {
		if ( is_string( $value ) && '' === trim( $value ) ) {
			return '';
		}

		return ( is_string( $value ) ? Address::site( $value ) : null )
			?? self::refuse( __( 'Enter a web address such as https://www.example.com, with no user name or password in it.', 'chisel' ) );
	}

	/**
	 * A list of names, each once.
	 *
	 * @return list<string>
	 */
	private static function names( mixed $value ): array {
		if ( ! is_array( $value ) || count( $value ) > self::MAX_LIST || array_filter( $value, 'is_string' ) !== $value ) {
			/* translators: %d: a number. */
			self::refuse( sprintf( __( 'Give a list of at most %d names.', 'chisel' ), self::MAX_LIST ) );
		}

		return array_values( array_unique( array_filter( array_map( 'trim', $value ) ) ) );
	}

	/**
	 * A list of origins, where `*` stands for any.
	 *
	 * @return list<string>
	 */
	private static function origins( mixed $value ): array {
		$origins = array();

		foreach ( self::names( $value ) as $typed ) {
			$origins[] = ( '*' === $typed ? '*' : Address::origin( $typed ) )
				/* translators: %s: what was typed. */
				?? self::refuse( sprintf( __( '“%s” is not an origin. Enter one such as https://app.example.com, or * for any.', 'chisel' ), $typed ) );
		}

		return array_values( array_unique( $origins ) );
	}

	/**
	 * On or off.
	 */
	private static function flag( mixed $value ): bool {
		return filter_var( $value, FILTER_VALIDATE_BOOLEAN, FILTER_NULL_ON_FAILURE )
			?? self::refuse( __( 'Give true or false.', 'chisel' ) );
	}

	/**
	 * The quiet period. A PHP process sleeps through it, so it stays short.
	 */
	private static function seconds( mixed $value ): int {
		$seconds = filter_var( $value, FILTER_VALIDATE_INT );

		if ( false === $seconds || $seconds < 0 || $seconds > self::MAX_QUIET_PERIOD ) {
			/* translators: %d: a number. */
			self::refuse( sprintf( __( 'Enter a whole number of seconds from 0 to %d.', 'chisel' ), self::MAX_QUIET_PERIOD ) );
		}

		return $seconds;
	}

	/**
	 * A secret that can sign.
	 */
	private static function secret( mixed $value ): string {
		if ( ! is_string( $value ) || ! Secret::is_valid( $value ) ) {
			self::refuse( __( 'A secret is “whsec_” followed by base64.', 'chisel' ) );
		}

		return $value;
	}

	/**
	 * Ends the check of one field.
	 *
	 * @throws InvalidArgumentException Always.
	 */
	private static function refuse( string $reason ): never {
		throw new InvalidArgumentException( $reason );
	}
}

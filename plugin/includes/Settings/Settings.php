<?php

declare(strict_types=1);

namespace Chisel\Settings;

use Chisel\Support\Address;

defined( 'ABSPATH' ) || exit;

/**
 * Reads and writes the settings that `Schema` declares.
 *
 * The object keeps no state, so it follows `switch_to_blog()`.
 */
final class Settings {

	public const OPTION = 'chisel_settings';

	/** How long a replaced secret goes on signing beside the new one. */
	public const ROTATION_OVERLAP = DAY_IN_SECONDS;

	private const VERSION = 1;

	/** Without a limit, the signature header would grow with every rotation. */
	private const MAX_OLD_SECRETS = 5;

	/**
	 * Gives one setting: from its constant or variable, else as stored, else its default.
	 */
	public function get( string $name ): mixed {
		$schema = Schema::PROPERTIES[ $name ];
		$given  = isset( $schema['variable'] ) ? Environment::get( $schema['variable'] ) : '';

		if ( '' !== $given ) {
			return $given;
		}

		return $this->stored()[ $name ] ?? $schema['default'];
	}

	/**
	 * Gives the public site's address, with no trailing slash; '' when it is not set.
	 */
	public function site_url(): string {
		return (string) Address::site( $this->get( 'site_url' ) );
	}

	/**
	 * Gives the secret that signs webhooks, and makes one when it is first needed.
	 */
	public function secret(): string {
		if ( '' === $this->get( 'secret' ) ) {
			$this->store( array( 'secret' => Secret::generate() ) );
		}

		return $this->get( 'secret' );
	}

	/**
	 * Gives the replaced secrets that still sign, each with the time at which it stops.
	 *
	 * @return array<string, int>
	 */
	public function old_secrets(): array {
		return array_filter( $this->get( 'old_secrets' ), static fn ( int $until ): bool => $until > time() );
	}

	/**
	 * Gives the settings that the server fixes, each with the name of its constant or variable.
	 *
	 * @return array<string, string>
	 */
	public function locked(): array {
		$is_given = static fn ( string $variable ): bool => '' !== Environment::get( $variable );

		return array_map( Environment::name( ... ), array_filter( Schema::keyword( 'variable' ), $is_given ) );
	}

	/**
	 * Stores all the changes, or none.
	 *
	 * @param array<string, mixed>  $changes New values by name.
	 * @param array<string, string> $faults  What the caller has found wrong, so that all faults are named at once.
	 * @throws InvalidSettings When a value is wrong or locked.
	 */
	public function update( array $changes, array $faults = array() ): void {
		foreach ( array_intersect_key( $this->locked(), $changes ) as $name => $variable ) {
			$faults[ $name ] = Environment::locked_message( $variable );
		}

		$this->store( SettingSanitizer::clean( $changes, $faults ) );
	}

	/**
	 * Makes a new secret. The old one signs too for a while, so that the site need not be told at once.
	 *
	 * @throws InvalidSettings When the secret is locked.
	 */
	public function rotate_secret(): void {
		$old = $this->old_secrets() + array( $this->secret() => time() + self::ROTATION_OVERLAP );

		// In this order, a locked secret is refused before anything is stored.
		$this->update( array( 'secret' => Secret::generate() ) );
		$this->store( array( 'old_secrets' => array_slice( $old, -self::MAX_OLD_SECRETS ) ) );
	}

	/**
	 * @return array<string, mixed>
	 */
	private function stored(): array {
		$stored = get_option( self::OPTION );

		return is_array( $stored ) ? $stored : array();
	}

	/**
	 * Writes clean values, with the default of every setting that has never been set.
	 *
	 * @param array<string, mixed> $changes New values by name.
	 */
	private function store( array $changes ): void {
		$values = array_replace( Schema::keyword( 'default' ), $this->stored(), $changes );

		update_option( self::OPTION, array( 'version' => self::VERSION ) + $values, true );
	}
}

<?php
/**
 * The plugin's settings.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

/**
 * The settings of the current site. Nothing is kept in the object, so it follows `switch_to_blog()`.
 */
final class Settings {

	public const OPTION = 'chisel_settings';

	/** How long a replaced secret goes on signing beside the new one. */
	public const ROTATION_OVERLAP = DAY_IN_SECONDS;

	/** More would make the signature header grow with every press of the button. */
	private const MAX_OLD_SECRETS = 5;

	/** The settings that a constant or an environment variable can give. */
	private const VARIABLES = array(
		'site_url' => 'CHISEL_SITE',
		'secret'   => 'CHISEL_SECRET',
	);

	private const DEFAULTS = array(
		'version'        => 1,
		'site_url'       => '',
		'preview_url'    => '',
		'secret'         => '',
		'old_secrets'    => array(),
		'post_types'     => null,
		'allowed_blocks' => null,
		'cors_origins'   => array(),
		'private_api'    => false,
		'headless'       => false,
		'quiet_period'   => 10,
	);

	/**
	 * The public site's address, with no trailing slash; '' when unset.
	 */
	public function site_url(): string {
		return (string) Address::site( $this->get( 'site_url' ) );
	}

	/**
	 * Where previews open, if not on the public site; '' when unset.
	 */
	public function preview_url(): string {
		return $this->get( 'preview_url' );
	}

	/**
	 * The secret that signs webhooks, made when it is first needed.
	 */
	public function secret(): string {
		if ( '' === $this->get( 'secret' ) ) {
			$this->store( array( 'secret' => Secret::generate() ) );
		}

		return $this->get( 'secret' );
	}

	/**
	 * Replaced secrets that still sign, each with the time at which it stops.
	 *
	 * @return array<string, int>
	 */
	public function old_secrets(): array {
		return array_filter( $this->get( 'old_secrets' ), static fn ( int $until ): bool => $until > time() );
	}

	/**
	 * The post types that the public site shows; null for all public ones.
	 *
	 * @return list<string>|null
	 */
	public function post_types(): ?array {
		return $this->get( 'post_types' );
	}

	/**
	 * The blocks that the inserter offers; null for all.
	 *
	 * @return list<string>|null
	 */
	public function allowed_blocks(): ?array {
		return $this->get( 'allowed_blocks' );
	}

	/**
	 * The origins whose scripts may read `chisel/v1`.
	 *
	 * @return list<string>
	 */
	public function cors_origins(): array {
		return $this->get( 'cors_origins' );
	}

	/**
	 * Whether the public routes need an application password.
	 */
	public function private_api(): bool {
		return $this->get( 'private_api' );
	}

	/**
	 * Whether WordPress sends its visitors to the public site.
	 */
	public function headless(): bool {
		return $this->get( 'headless' );
	}

	/**
	 * Seconds without a change after which a hosted target is told.
	 */
	public function quiet_period(): int {
		return $this->get( 'quiet_period' );
	}

	/**
	 * The settings that the server fixes, each with the name of its constant or variable.
	 *
	 * @return array<string, string>
	 */
	public function locked(): array {
		$given = array_filter( self::VARIABLES, static fn ( string $name ): bool => '' !== Environment::get( $name ) );

		return array_map( Environment::name( ... ), $given );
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
			/* translators: %s: the name of a constant. */
			$faults[ $name ] = sprintf( __( 'This is set by %s. Change it in wp-config.php or the server’s environment.', 'chisel' ), $variable );
		}

		$this->store( Fields::clean( $changes, $faults ) );
	}

	/**
	 * Makes a new secret. The old one signs too for a while, so the site can be told at leisure.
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
	 * One setting: from the server, else as stored, else its default.
	 */
	private function get( string $name ): mixed {
		$given = isset( self::VARIABLES[ $name ] ) ? Environment::get( self::VARIABLES[ $name ] ) : '';

		return '' === $given ? $this->stored()[ $name ] : $given;
	}

	/**
	 * The option, with defaults for what it lacks.
	 *
	 * @return array<string, mixed>
	 */
	private function stored(): array {
		$stored = get_option( self::OPTION );

		return ( is_array( $stored ) ? $stored : array() ) + self::DEFAULTS;
	}

	/**
	 * Writes clean values.
	 *
	 * @param array<string, mixed> $changes New values by name.
	 */
	private function store( array $changes ): void {
		update_option( self::OPTION, array_merge( $this->stored(), $changes ), true );
	}
}

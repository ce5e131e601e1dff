<?php

declare(strict_types=1);

namespace Chisel\Targets;

use Chisel\Settings\Environment;
use Chisel\Settings\InvalidSettings;
use Chisel\Settings\Settings;
use Chisel\Support\Address;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

/**
 * Stores the targets from the admin screen, and adds the one that constants can define.
 *
 * Each target belongs to the installation on which it was set up. In a copy of the database it is
 * paused, so that a staging site starts no build of the real one.
 */
final class Targets {

	public const OPTION = 'chisel_targets';

	/** How many targets a site may have. Each can keep a PHP process busy while it hangs. */
	public const MAX = 20;

	private const FROM_SERVER = 'server';

	private const HOOK_HOSTS = array( 'api.netlify.com', 'api.vercel.com', 'api.cloudflare.com' );

	public function __construct( private readonly Settings $settings ) {}

	/**
	 * All targets, by ID.
	 *
	 * @return array<string, Target>
	 */
	public function all(): array {
		$targets = array_filter( array( self::FROM_SERVER => $this->from_server() ) );

		foreach ( $this->stored() as $id => $row ) {
			$targets[ $id ] = new Target(
				$id,
				Kind::from( $row['kind'] ),
				$row['name'],
				$row['fields'],
				null,
				( $row + array( 'interval' => 0 ) )['interval']
			);
		}

		return $targets;
	}

	/**
	 * The targets that are told of changes, by ID.
	 *
	 * @return array<string, Target>
	 */
	public function active(): array {
		return array_diff_key( $this->all(), $this->paused() );
	}

	/**
	 * The targets that this installation has inherited from another, by ID.
	 *
	 * @return array<string, Target>
	 */
	public function paused(): array {
		$owners    = $this->owners();
		$is_paused = static fn ( Target $target ): bool =>
			isset( $owners[ self::key( $target ) ] ) && Installation::is_copy_of( $owners[ self::key( $target ) ] );

		return array_filter( $this->all(), $is_paused );
	}

	/**
	 * Makes every target this installation's own.
	 */
	public function resume(): void {
		$this->store( $this->stored(), array() );
	}

	/**
	 * Records this installation as the owner of any target that has none: one from a constant, or an older version.
	 */
	public function adopt_new(): void {
		if ( array_diff( array_map( self::key( ... ), $this->all() ), array_keys( $this->owners() ) ) ) {
			$this->store( $this->stored(), $this->owners() );
		}
	}

	/**
	 * One target, if it exists.
	 */
	public function find( string $id ): ?Target {
		return $this->all()[ $id ] ?? null;
	}

	/**
	 * Adds a target, or replaces the one with its ID.
	 *
	 * @throws InvalidSettings When there is no room for it.
	 */
	public function save( Target $target ): void {
		$rows   = $this->stored();
		$owners = $this->owners();

		// A target that now leads elsewhere is no longer the one that was inherited.
		if ( ( $rows[ $target->id ]['fields'] ?? null ) !== $target->fields ) {
			unset( $owners[ $target->id ] );
		}

		$rows[ $target->id ] = array(
			'kind'     => $target->kind->value,
			'name'     => $target->name,
			'fields'   => $target->fields,
			'interval' => $target->interval,
		);

		if ( count( $rows ) > self::MAX ) {
			/* translators: %d: a number. */
			$fault = sprintf( __( 'A site can have %d targets. Remove one first.', 'chisel' ), self::MAX );

			throw new InvalidSettings( array( 'kind' => $fault ) );
		}

		$this->store( $rows, $owners );
	}

	/**
	 * Removes a target.
	 */
	public function remove( string $id ): void {
		$this->store( array_diff_key( $this->stored(), array( $id => true ) ), $this->owners() );
	}

	/**
	 * Creates the option, since WordPress would ask the database for a missing one at every save.
	 */
	public function install(): void {
		$this->store( $this->stored(), $this->owners() );
	}

	/**
	 * The target that CHISEL_WEBHOOK_URL, or CHISEL_USER with CHISEL_AUTH, defines.
	 */
	private function from_server(): ?Target {
		$given = Environment::get( 'CHISEL_WEBHOOK_URL' );
		$url   = Address::endpoint( $given );
		$login = array(
			'user'     => Environment::get( 'CHISEL_USER' ),
			'password' => Environment::get( 'CHISEL_AUTH' ),
		);

		if ( ! in_array( '', $login, true ) ) {
			$url ??= '' === $given ? Address::endpoint( $this->settings->site_url() . '/build.php' ) : null;

			if ( null === $url ) {
				return null;
			}

			return new Target(
				self::FROM_SERVER,
				Kind::Basic,
				'',
				array( 'url' => $url ) + $login,
				Environment::name( 'CHISEL_USER' )
			);
		}

		if ( null === $url ) {
			return null;
		}

		$kind = in_array( wp_parse_url( $url, PHP_URL_HOST ), self::HOOK_HOSTS, true ) ? Kind::Hook : Kind::Chisel;

		return new Target(
			self::FROM_SERVER,
			$kind,
			'',
			array( 'url' => (string) TargetForm::chisel_url( $url ) ),
			Environment::name( 'CHISEL_WEBHOOK_URL' )
		);
	}

	/**
	 * The stored targets, by ID.
	 *
	 * @return array<string, array{kind: string, name: string, fields: array<string, string>, interval?: int|null}>
	 */
	private function stored(): array {
		return get_option( self::OPTION )['targets'] ?? array();
	}

	/**
	 * @return array<string, array{address: string, staging: bool}> The installation of each target, by `key()`.
	 */
	private function owners(): array {
		return get_option( self::OPTION )['owners'] ?? array();
	}

	/**
	 * Names a target among the owners. A copy whose constants name another URL has a target of its own.
	 */
	private static function key( Target $target ): string {
		return $target->locked_by ? self::FROM_SERVER . '-' . md5( $target->fields['url'] ) : $target->id;
	}

	/**
	 * Writes the targets. One that has no owner becomes this installation's.
	 *
	 * @param array<string, mixed> $rows   By ID.
	 * @param array<string, mixed> $owners By `key()`.
	 */
	private function store( array $rows, array $owners ): void {
		$server = $this->from_server();

		// WP-CLI may not see the web server's variables, and must not forget whose that target is.
		$keys = $server ? array( self::key( $server ) ) : preg_grep( '/^server-/', array_keys( $owners ) );
		$mine = array_fill_keys( array( ...array_keys( $rows ), ...( $keys ?: array() ) ), Installation::current() );

		$value = array(
			'version' => 1,
			'targets' => $rows,
			'owners'  => array_intersect_key( $owners, $mine ) + $mine,
		);

		update_option( self::OPTION, $value, true );
	}
}

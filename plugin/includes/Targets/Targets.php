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
			$targets[ $id ] = new Target( $id, Kind::from( $row['kind'] ), $row['name'], $row['fields'] );
		}

		return $targets;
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
		$rows = $this->stored();

		$rows[ $target->id ] = array(
			'kind'   => $target->kind->value,
			'name'   => $target->name,
			'fields' => $target->fields,
		);

		if ( count( $rows ) > self::MAX ) {
			/* translators: %d: a number. */
			$fault = sprintf( __( 'A site can have %d targets. Remove one first.', 'chisel' ), self::MAX );

			throw new InvalidSettings( array( 'kind' => $fault ) );
		}

		$this->store( $rows );
	}

	/**
	 * Removes a target.
	 */
	public function remove( string $id ): void {
		$this->store( array_diff_key( $this->stored(), array( $id => true ) ) );
	}

	/**
	 * Creates the option, since WordPress would ask the database for a missing one at every save.
	 */
	public function install(): void {
		$this->store( $this->stored() );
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
	 * @return array<string, array{kind: string, name: string, fields: array<string, string>}>
	 */
	private function stored(): array {
		return get_option( self::OPTION )['targets'] ?? array();
	}

	/**
	 * Writes the targets.
	 *
	 * @param array<string, mixed> $rows By ID.
	 */
	private function store( array $rows ): void {
		$value = array(
			'version' => 1,
			'targets' => $rows,
		);

		update_option( self::OPTION, $value, true );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rest;

use Chisel\Settings\InvalidSettings;
use Chisel\Settings\Schema;
use Chisel\Settings\Settings;
use Chisel\Status\PublicSite;
use Chisel\Status\Status;
use Chisel\Support\Address;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

/**
 * Registers `/settings`, the rotation of the secret, and the connection test.
 */
final class SettingsRoutes {

	public function __construct(
		private readonly Settings $settings,
		private readonly Status $status,
		private readonly PublicSite $public_site,
	) {}

	public function register(): void {
		add_action(
			'rest_api_init',
			function (): void {
				AdminRoute::add( 'GET', '/settings', $this->read( ... ), self::schema( ... ) );
				AdminRoute::add( 'POST', '/settings', $this->write( ... ) );
				AdminRoute::add( 'POST', '/settings/secret', $this->rotate( ... ) );
				AdminRoute::add( 'POST', '/settings/connection', $this->connection( ... ) );
			}
		);
	}

	/**
	 * The settings in force.
	 *
	 * @return array<string, mixed>
	 */
	public function read(): array {
		$names  = array_keys( Schema::readable() );
		$values = array_combine( $names, array_map( $this->settings->get( ... ), $names ) );
		$old    = $this->settings->old_secrets();

		$computed = array(
			'site_url'         => $this->settings->site_url(),
			'secret'           => $this->settings->secret(),
			'old_secret_until' => $old ? gmdate( 'c', max( $old ) ) : null,
			'locked'           => (object) $this->settings->locked(),
		);

		return array_replace( $values, $computed );
	}

	/**
	 * Describes the settings, for an `OPTIONS` request.
	 *
	 * @return array<string, mixed>
	 */
	private static function schema(): array {
		return array(
			'$schema'    => 'http://json-schema.org/draft-04/schema#',
			'title'      => 'chisel-settings',
			'type'       => 'object',
			'properties' => Schema::readable(),
		);
	}

	/**
	 * Stores the settings that the request names. One sent back unchanged is no change, locked or not.
	 *
	 * @return array<string, mixed>
	 * @throws InvalidSettings When any is wrong.
	 */
	private function write( WP_REST_Request $request ): array {
		$current = $this->read();
		$changes = array();

		foreach ( array_intersect_key( $request->get_params(), Schema::writable() ) as $name => $value ) {
			if ( $value !== $current[ $name ] ) {
				$changes[ $name ] = $value;
			}
		}

		$this->settings->update( $changes, $this->objections( $changes, $current ) );

		return $this->read();
	}

	/**
	 * Faults in values that are well formed, but would not work here.
	 *
	 * @param array<string, mixed> $changes New values.
	 * @param array<string, mixed> $current Those in force.
	 * @return array<string, string>
	 */
	private function objections( array $changes, array $current ): array {
		$faults = array();
		$after  = $changes + $current;

		foreach ( array_keys( Schema::keyword( 'format' ), 'site', true ) as $name ) {
			$url = is_string( $changes[ $name ] ?? null ) ? Address::site( $changes[ $name ] ) : null;

			if ( null !== $url ) {
				$faults[ $name ] = Address::same( $url, site_url() )
					? __( 'This is the address of WordPress itself. Enter the address of the Astro site.', 'chisel' )
					: AdminRoute::objection_to( $url );
			}
		}

		$is_concerned = isset( $changes['headless'] ) || isset( $changes['site_url'] );

		if ( $is_concerned && true === $after['headless'] && '' === $after['site_url'] ) {
			$faults['headless'] = __(
				'Headless mode sends visitors to the public site, so it needs that address.',
				'chisel'
			);
		}

		return array_filter( $faults );
	}

	/**
	 * Makes a new secret.
	 *
	 * @return array<string, mixed>
	 */
	private function rotate(): array {
		$this->settings->rotate_secret();

		return $this->read();
	}

	/**
	 * Asks the public site now.
	 *
	 * @return array<string, mixed>
	 */
	private function connection(): array {
		$status = $this->status->of_site( Status::CHECK );
		$report = $this->public_site->remembered();

		return array(
			'status'   => $status,
			'error'    => '' === $report->site ? $status['reason'] : $report->error,
			'built_at' => null === $report->built_at ? null : gmdate( 'c', $report->built_at ),
			'previews' => $report->previews,
		);
	}
}

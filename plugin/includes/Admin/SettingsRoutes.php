<?php
/**
 * The routes for settings.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Settings\Address;
use Chisel\Settings\InvalidSettings;
use Chisel\Settings\Settings;
use Chisel\Status\PublicSite;
use Chisel\Status\Status;
use WP_REST_Request;

/**
 * `/settings`, the secret's rotation, and the connection test.
 */
final class SettingsRoutes {

	private const WRITABLE = array( 'site_url', 'preview_url', 'post_types', 'allowed_blocks', 'cors_origins', 'private_api', 'headless', 'quiet_period' );

	public function __construct(
		private readonly Settings $settings,
		private readonly Status $status,
		private readonly PublicSite $public_site,
	) {}

	public function register(): void {
		add_action(
			'rest_api_init',
			function (): void {
				AdminRoute::add( 'GET', '/settings', $this->read( ... ) );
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
		$old = $this->settings->old_secrets();

		return array(
			'site_url'         => $this->settings->site_url(),
			'preview_url'      => $this->settings->preview_url(),
			'post_types'       => $this->settings->post_types(),
			'allowed_blocks'   => $this->settings->allowed_blocks(),
			'cors_origins'     => $this->settings->cors_origins(),
			'private_api'      => $this->settings->private_api(),
			'headless'         => $this->settings->headless(),
			'quiet_period'     => $this->settings->quiet_period(),
			'secret'           => $this->settings->secret(),
			'old_secret_until' => $old ? gmdate( 'c', max( $old ) ) : null,
			'locked'           => (object) $this->settings->locked(),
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
		$given   = array_intersect_key( $request->get_params(), array_flip( self::WRITABLE ) );
		$changes = array_filter( $given, static fn ( mixed $value, string $name ): bool => $value !== $current[ $name ], ARRAY_FILTER_USE_BOTH );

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

		foreach ( array( 'site_url', 'preview_url' ) as $name ) {
			$url = is_string( $changes[ $name ] ?? null ) ? Address::site( $changes[ $name ] ) : null;

			if ( null !== $url ) {
				$faults[ $name ] = Address::same( $url, site_url() )
					? __( 'This is the address of WordPress itself. Enter the address of the Astro site.', 'chisel' )
					: AdminRoute::objection_to( $url );
			}
		}

		if ( array_intersect_key( $changes, array_flip( array( 'headless', 'site_url' ) ) ) && true === $after['headless'] && '' === $after['site_url'] ) {
			$faults['headless'] = __( 'Headless mode sends visitors to the public site, so it needs that address.', 'chisel' );
		}

		foreach ( array( 'post_types', 'allowed_blocks' ) as $name ) {
			if ( array() === ( $changes[ $name ] ?? null ) ) {
				$faults[ $name ] = __( 'Choose at least one.', 'chisel' );
			}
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

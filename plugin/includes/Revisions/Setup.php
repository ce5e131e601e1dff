<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Settings\Visibility;
use Chisel\Support\Database;
use Chisel\Support\MissingCode;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Records the tables' format, and the code and addresses that the stored JSON came from.
 *
 * The record is an autoloaded option, written whenever every item is touched. Comparing it finds
 * changes that fire no hook: code that was deployed, or an address that changed in wp-config.php.
 */
final class Setup {

	public const OPTION = 'chisel_setup';

	public function __construct( private readonly Visibility $visibility ) {}

	/**
	 * Whether the tables are filled, and in the current format.
	 */
	public function is_installed(): bool {
		return Tables::VERSION === $this->version();
	}

	/**
	 * Gives the format that the tables were filled in; null when they must be filled from nothing.
	 */
	public function version(): ?int {
		return $this->stored()['version'] ?? null;
	}

	/**
	 * Whether the site's code and addresses are those that the stored JSON came from.
	 */
	public function is_unchanged(): bool {
		return ( $this->stored()['fingerprint'] ?? null ) === $this->fingerprint();
	}

	/**
	 * Whether settings have changed since this request loaded them. It must then render nothing.
	 */
	public function is_behind(): bool {
		if ( maybe_unserialize( Database::option( self::OPTION ) ) === $this->stored() ) {
			return false;
		}

		// The old value may come from a persistent cache, which would put the next request behind as well.
		wp_cache_delete( 'alloptions', 'options' );

		return true;
	}

	/**
	 * The post types that are shown, with those that this request has not registered: WP-CLI may
	 * skip plugins, and `switch_to_blog()` loads none.
	 *
	 * @return list<string>
	 */
	public function types(): array {
		$known  = $this->stored()['types'] ?? array();
		$absent = array_filter( $known, static fn ( string $type ): bool => ! post_type_exists( $type ) );

		return array_merge( $this->visibility->types(), array_values( $absent ) );
	}

	/**
	 * The post types that are shown from now on. A type whose plugin did not load has not been given up.
	 *
	 * @return list<string>
	 */
	public function current_types(): array {
		return MissingCode::names() ? $this->types() : $this->visibility->types();
	}

	/**
	 * Names the last Rebuild, so that a client which got no webhook learns of it; null before the first.
	 */
	public function last_rebuild(): ?string {
		return $this->stored()['rebuild'] ?? null;
	}

	/**
	 * Records the present set-up. The random stamp lets `is_behind()` tell one save from the next.
	 */
	public function save( bool $is_rebuild = false ): void {
		$stamp = bin2hex( random_bytes( 6 ) );
		$setup = array(
			'version'     => Tables::VERSION,
			'types'       => $this->current_types(),
			'fingerprint' => $this->fingerprint(),
			'stamp'       => $stamp,
			'rebuild'     => $is_rebuild ? $stamp : $this->last_rebuild(),
		);

		update_option( self::OPTION, $setup, true );
	}

	/**
	 * Makes the next request start anew, as it must when a change could not be written.
	 */
	public function forget(): void {
		delete_option( self::OPTION );
	}

	/**
	 * Starts anew if a table is missing, as after a move that took only WordPress's own.
	 */
	public function check_tables(): void {
		if ( Tables::is_any_missing() ) {
			$this->forget();
		}
	}

	/**
	 * @return array<string, mixed>
	 */
	private function stored(): array {
		$stored = get_option( self::OPTION );

		return is_array( $stored ) ? $stored : array();
	}

	private function fingerprint(): string {
		$facts = array( VERSION, get_bloginfo( 'version' ), get_option( 'home' ), get_option( 'siteurl' ) );

		foreach ( $this->visibility->types() as $name ) {
			$type    = get_post_type_object( $name );
			$facts[] = array( $name, $type?->has_archive, $type?->rewrite['slug'] ?? null );
		}

		foreach ( $this->visibility->taxonomies() as $name => $taxonomy ) {
			$facts[] = array( $name, $taxonomy->object_type, $taxonomy->rewrite['slug'] ?? null );
		}

		foreach ( array( get_stylesheet_directory(), get_template_directory() ) as $theme ) {
			$facts[] = is_readable( "$theme/theme.json" ) ? md5_file( "$theme/theme.json" ) : null;
		}

		$facts[] = is_multisite() ? get_site_option( 'active_sitewide_plugins' ) : null;

		return md5( (string) wp_json_encode( $facts ) );
	}
}

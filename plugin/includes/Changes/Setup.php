<?php
/**
 * What the tables were last filled from.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Content\Visibility;
use Chisel\Database;

use const Chisel\VERSION;

/**
 * An autoloaded option that is written whenever every item is touched. It notices what no hook
 * tells: code that was deployed, or an address that changed in wp-config.php.
 */
final class Setup {

	public const OPTION = 'chisel_setup';

	/** Of both tables, and of the meta that holds former paths. */
	private const FORMAT = 1;

	public function __construct( private readonly Visibility $visibility ) {}

	public function is_installed(): bool {
		return self::FORMAT === ( $this->stored()['version'] ?? null );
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

		// If a persistent cache is what lags, the next request must not be behind as well.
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

	public function save(): void {
		$setup = array(
			'version'     => self::FORMAT,
			'types'       => $this->visibility->types(),
			'fingerprint' => $this->fingerprint(),
			'generation'  => bin2hex( random_bytes( 6 ) ),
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
		global $wpdb;

		foreach ( array( ItemTable::name(), UsesTable::name() ) as $table ) {
			// phpcs:ignore WordPress.DB.DirectDatabaseQuery
			$found = $wpdb->get_var( $wpdb->prepare( 'SHOW TABLES LIKE %s', $wpdb->esc_like( $table ) ) );

			if ( ! $found && '' === $wpdb->last_error ) {
				$this->forget();
			}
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

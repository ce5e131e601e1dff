<?php
/**
 * Set-up for each site.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Settings;

use Chisel\Webhooks\Targets;

use const Chisel\FILE;

/**
 * Gives a site its secret and grants the capability, once. It goes by a stored version, because the
 * activation hook does not run for an update, or for each site of a network.
 */
final class Installer {

	public const CAPABILITY = 'chisel_rebuild';

	private const OPTION  = 'chisel_installed';
	private const VERSION = 1;

	public function __construct(
		private readonly Settings $settings,
		private readonly Targets $targets,
	) {}

	public function register(): void {
		register_activation_hook( FILE, $this->install( ... ) );

		// Before WordPress works out what the current user can do.
		add_action( 'setup_theme', $this->install( ... ) );
	}

	/**
	 * Sets the current site up, unless it is.
	 */
	private function install(): void {
		if ( (int) get_option( self::OPTION ) >= self::VERSION || ! is_blog_installed() ) {
			return;
		}

		$this->settings->secret();
		$this->settings->update( array() );
		$this->targets->install();

		foreach ( array( 'administrator', 'editor' ) as $role ) {
			get_role( $role )?->add_cap( self::CAPABILITY );
		}

		update_option( self::OPTION, self::VERSION, true );
	}
}

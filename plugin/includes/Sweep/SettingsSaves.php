<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Support\ErrorLog;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\OptionReads;
use Chisel\Watchers\SettingWatcher;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Starts the sweep anew when an administrator saves settings, which a plugin may have read where no render sees it.
 */
final class SettingsSaves {

	/** @var array<int, true> The sites on which this request has changed an option. */
	private array $sites = array();

	public function __construct( private readonly Rounds $rounds, private readonly AnonymousRequest $anonymous ) {}

	public function register(): void {
		foreach ( array( 'added_option', 'updated_option', 'deleted_option' ) as $hook ) {
			add_action( $hook, $this->changed( ... ) );
		}

		add_action( 'chisel_flush', $this->flush( ... ) );
		add_action( 'shutdown', $this->flush( ... ), 1 );
	}

	private function changed( mixed $name ): void {
		// The current user must not be asked for before WordPress has loaded.
		if ( ! did_action( 'init' ) || ! OptionReads::is_setting( (string) $name ) || $this->anonymous->is_active() ) {
			return;
		}

		if ( SettingWatcher::is_deliberate() && ( defined( 'WP_CLI' ) || current_user_can( 'manage_options' ) ) ) {
			$this->sites[ get_current_blog_id() ] = true;
		}
	}

	private function flush(): void {
		$has_changed = isset( $this->sites[ get_current_blog_id() ] );
		$this->sites = array();

		// WordPress and plugins write options of their own with each post that is saved, and each heartbeat.
		if ( ! $has_changed || did_action( 'save_post' ) || did_action( 'heartbeat_tick' ) ) {
			return;
		}

		try {
			$this->rounds->restart();
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );
		}
	}
}

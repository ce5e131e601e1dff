<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Support\ErrorLog;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\OptionReads;
use Chisel\Watchers\OptionWrites;
use RuntimeException;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Starts the sweep anew when an administrator saves settings, which a plugin may have read where no render sees it.
 */
final class SettingsSaves {

	/** @var array<int, true> The sites on which this request has changed a setting. */
	private array $sites = array();

	private bool $has_saved_content = false;

	public function __construct( private readonly Rounds $rounds, private readonly AnonymousRequest $anonymous ) {}

	public function register(): void {
		add_action( 'updated_option', $this->option_changed( ... ), 10, 3 );
		add_action( 'added_option', fn ( $name, $value ) => $this->option_changed( $name, false, $value ), 10, 2 );
		add_action( 'deleted_option', fn ( $name ) => $this->option_changed( $name, true, false ) );
		add_action( 'transition_post_status', $this->post_changed( ... ), 10, 3 );
		add_action( 'deleted_post', fn ( $id, $post = null ) => $this->post_deleted( $post ), 10, 2 );

		add_action( 'chisel_flush', $this->flush( ... ) );
		add_action( 'shutdown', $this->flush( ... ), 1 );
	}

	private function option_changed( mixed $name, mixed $old, mixed $new ): void {
		if ( OptionReads::is_setting( (string) $name ) ) {
			$this->note( $old, $new );
		}
	}

	private function post_changed( mixed $status, mixed $old_status, mixed $post ): void {
		if ( ! $post instanceof WP_Post ) {
			return;
		}

		if ( ! self::holds_settings( $post ) ) {
			$this->has_saved_content = true;
		} elseif ( in_array( 'publish', array( $status, $old_status ), true ) ) {
			$this->note( false, true );
		}
	}

	private function post_deleted( mixed $post ): void {
		if ( $post instanceof WP_Post && 'publish' === $post->post_status && self::holds_settings( $post ) ) {
			$this->note( true, false );
		}
	}

	/**
	 * Whether a post is the Customizer's, or of a plugin's type that has no pages, such as a snippet or a gate's rule.
	 */
	private static function holds_settings( WP_Post $post ): bool {
		$type = get_post_type_object( (string) get_post_type( wp_is_post_revision( $post ) ?: $post ) );

		if ( ! $type ) {
			return false;
		}

		return $type->_builtin ? 'customize_changeset' === $type->name : ! is_post_type_viewable( $type );
	}

	private function note( mixed $old, mixed $new ): void {
		// The current user must not be asked for before WordPress has loaded.
		if ( ! did_action( 'init' ) || $this->anonymous->is_active() || ! OptionWrites::is_deliberate( $old, $new ) ) {
			return;
		}

		if ( defined( 'WP_CLI' ) || current_user_can( 'manage_options' ) ) {
			$this->sites[ get_current_blog_id() ] = true;
		}
	}

	private function flush(): void {
		// WordPress and plugins write options of their own with each item that is saved, and each heartbeat.
		$is_routine  = $this->has_saved_content || did_action( 'heartbeat_tick' );
		$has_changed = isset( $this->sites[ get_current_blog_id() ] );

		$this->sites             = array();
		$this->has_saved_content = false;

		if ( ! $has_changed || $is_routine ) {
			return;
		}

		try {
			$this->rounds->restart();
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );
		}
	}
}

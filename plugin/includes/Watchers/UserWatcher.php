<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;
use WP_User;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to authors. Users belong to a whole network, so a change is noted on each of their
 * sites.
 */
final class UserWatcher {

	/** The user meta that core's blocks show. Other keys count only on the site that writes them. */
	private const META = array( 'description', 'first_name', 'last_name', 'nickname' );

	public function __construct( private readonly ChangeTracker $tracker ) {}

	public function register(): void {
		add_action( 'profile_update', $this->updated( ... ), 10, 2 );
		add_action( 'delete_user', $this->leaving( ... ) );
		add_action( 'remove_user_from_blog', $this->leaving( ... ) );

		foreach ( array( 'added_user_meta', 'updated_user_meta', 'deleted_user_meta' ) as $hook ) {
			add_action( $hook, $this->meta_changed( ... ), 10, 3 );
		}
	}

	private function updated( mixed $id, mixed $before = null ): void {
		$user = get_userdata( (int) $id );

		if ( ! $user || ! $before instanceof WP_User ) {
			return;
		}

		$is_renamed = $user->display_name !== $before->display_name || $user->user_nicename !== $before->user_nicename;

		if ( $is_renamed || $user->user_email !== $before->user_email || $user->user_url !== $before->user_url ) {
			$this->note( $user->ID, $is_renamed );
		}
	}

	private function meta_changed( mixed $meta_id, mixed $id, mixed $key ): void {
		if ( in_array( $key, self::META, true ) ) {
			$this->note( (int) $id, false );
		} else {
			$this->tracker->pending()->alter( Dependency::user_meta( (int) $id, (string) $key ) );
		}
	}

	/**
	 * Notes the posts of a user who is being removed. WordPress gives them to someone else with SQL.
	 */
	private function leaving( mixed $id ): void {
		global $wpdb;

		$pending = $this->tracker->pending();
		$pending->alter( Dependency::user( (int) $id ) );

		// This finds posts of every type, registered or not.
		$sql = Database::prepare(
			"SELECT ID FROM $wpdb->posts WHERE post_author = %d AND post_status <> 'inherit'",
			$id
		);

		foreach ( $wpdb->get_col( $sql ) as $post ) { // phpcs:ignore WordPress.DB
			$pending->posts[ (int) $post ]  ??= false;
			$pending->suspects[ (int) $post ] = 'reassigned';
		}
	}

	private function note( int $id, bool $is_renamed ): void {
		$sites  = is_multisite() ? array_keys( get_blogs_of_user( $id ) ) : array();
		$others = array_diff( $sites, array( get_current_blog_id() ) );

		$this->note_here( $id, $is_renamed );

		foreach ( $others as $site ) {
			switch_to_blog( $site );
			$this->note_here( $id, $is_renamed );
			restore_current_blog();
		}
	}

	private function note_here( int $id, bool $is_renamed ): void {
		$pending = $this->tracker->pending();
		$pending->alter( Dependency::user( $id ) );

		if ( $is_renamed ) {
			$pending->authors[ $id ] = true;
		}
	}
}

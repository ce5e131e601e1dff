<?php

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Stores each user's latest unsaved edits of an item, and leaves the item itself untouched.
 *
 * WordPress's autosave is not enough: it has no terms or image, and keeps text that was since
 * undone.
 */
final class UnsavedEdits {

	private const VERSION = 1;

	/**
	 * Keeps the current user's edits, for as long as a shared link lasts.
	 *
	 * @param WP_Post              $post    The item as it is saved.
	 * @param array<string, mixed> $changes New values, by the names of the REST API.
	 */
	public function keep( WP_Post $post, array $changes ): void {
		$stored = array(
			'version' => self::VERSION,
			'base'    => $post->post_modified,
			'edits'   => ( new EditsReader() )->read( $post, $changes )->to_stored(),
		);

		set_transient( $this->name( $post, get_current_user_id() ), $stored, Links::SHARED_LIFETIME );
	}

	/**
	 * A user's edits. There are none once the item has been saved again.
	 *
	 * @param WP_Post $post The item as it is saved.
	 */
	public function of( WP_Post $post, int $user ): Edits {
		$stored = get_transient( $this->name( $post, $user ) );

		if (
			! is_array( $stored )
			|| self::VERSION !== $stored['version']
			|| $stored['base'] !== $post->post_modified
		) {
			return new Edits();
		}

		return Edits::from_stored( $stored['edits'] );
	}

	private function name( WP_Post $post, int $user ): string {
		return "chisel_edits_{$post->ID}_{$user}";
	}
}

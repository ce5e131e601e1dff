<?php

declare(strict_types=1);

namespace Chisel\Changes;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Collects what one request has changed on one site.
 *
 * Watchers only write here, which costs a save next to nothing. `AffectedItems` works out the
 * revisions once, when the request has saved everything: terms, meta boxes and all.
 */
final class PendingChanges {

	/** @var array<int, bool> Posts that may be items, and whether each was itself edited. */
	public array $posts = array();

	/** @var array<int, array{path: string, link: string}> Public posts as they were at first. */
	public array $before = array();

	/** @var array<int, string> Digests of posts whose cache was cleaned: SQL may have changed them. */
	public array $suspects = array();

	/** @var array<int, list<int>> By post, the term taxonomy IDs that it gained or lost. */
	public array $assigned = array();

	/** @var array<int, true> Terms whose name or path changed. */
	public array $terms = array();

	/** @var array<int, true> Users whose name or path changed. */
	public array $authors = array();

	/** @var array<int, bool> Attachments and synced patterns. False for a new one, which no item can hold yet. */
	public array $parts = array();

	/** @var array<int, true> Posts whose approved comments changed. */
	public array $commented = array();

	/** @var array<string, true> Keys from `Dependency`. */
	public array $dependencies = array();

	/** @var list<string> The blocks whose attributes have come to be published, or no longer are. */
	public array $blocks = array();

	public bool $site = false;

	/** Whether redirect rules have changed, so that an item that a rule took away may be back. */
	public bool $redirects = false;

	public bool $everything = false;

	/**
	 * Notes that these keys from `Dependency` have changed.
	 */
	public function alter( string ...$dependencies ): void {
		foreach ( $dependencies as $dependency ) {
			$this->dependencies[ $dependency ] = true;
		}
	}

	/**
	 * Whether a suspect is gone, or differs from what was cached.
	 */
	public function is_changed_by_sql( int $id, ?WP_Post $post ): bool {
		return isset( $this->suspects[ $id ] ) && ( ! $post || self::digest( $post ) !== $this->suspects[ $id ] );
	}

	/**
	 * All of a post that a link to it shows, apart from its path; and its author, whose archive may come or go with it.
	 */
	public static function link( WP_Post $post ): string {
		$place = "$post->post_parent $post->menu_order $post->post_date";

		return "$place $post->post_name $post->post_title $post->post_author";
	}

	/**
	 * All of a post's row that its item shows.
	 */
	public static function digest( WP_Post $post ): string {
		$state = "$post->post_type $post->post_status $post->post_author $post->post_password";

		return md5( self::link( $post ) . " $state $post->post_excerpt $post->post_content" );
	}
}

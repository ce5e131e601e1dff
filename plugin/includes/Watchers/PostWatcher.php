<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Changes\PendingChanges;
use Chisel\Settings\Visibility;
use Chisel\Site\BlockNavigation;
use Chisel\Site\FormerPaths;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;
use Chisel\Urls\Paths;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to posts of every type: items, menus, synced patterns and global styles.
 */
final class PostWatcher {

	public function __construct(
		private readonly ChangeTracker $tracker,
		private readonly Visibility $visibility,
		private readonly Paths $paths
	) {}

	public function register(): void {
		// The last hook before the row changes. `pre_post_update` comes after a trashed post loses its slug.
		add_filter( 'wp_insert_post_parent', $this->saving( ... ), 10, 4 );
		add_action( 'transition_post_status', $this->saved( ... ), 10, 3 );
		add_action( 'post_updated', $this->updated( ... ), 10, 3 );
		add_action( 'before_delete_post', $this->deleting( ... ), 10, 2 );
		add_action( 'clean_post_cache', $this->cleaned( ... ), 10, 2 );
		add_action( 'add_term_relationship', $this->assigning( ... ), 10, 3 );
		add_action( 'delete_term_relationships', $this->assigning( ... ), 10, 3 );
	}

	/**
	 * @param mixed $next  The post's new fields, apart from its slug.
	 * @param mixed $given Its fields as they were passed.
	 */
	private function saving( mixed $parent, mixed $id = 0, mixed $next = null, mixed $given = null ): mixed {
		$post = $id ? get_post( (int) $id ) : null;

		if ( $post ) {
			$this->remember( $post );

			$is_trashed = 'trash' === ( $next['post_status'] ?? '' ) && 'trash' !== $post->post_status;
			$is_renamed = ( $given['post_name'] ?? $post->post_name ) !== $post->post_name;

			if ( $is_trashed || $is_renamed || (int) $parent !== $post->post_parent ) {
				$this->note_descendants( $post );
			}
		}

		return $parent;
	}

	private function saved( mixed $status, mixed $old_status, mixed $post ): void {
		if ( ! $post instanceof WP_Post ) {
			return;
		}

		$is_visible  = is_post_status_viewable( (string) $status );
		$was_visible = is_post_status_viewable( (string) $old_status );

		if ( $is_visible || $was_visible ) {
			$this->note( $post, 'new' === $old_status );
		} elseif ( 'new' !== $old_status ) {
			$this->note_hidden( $post );
		}

		// Children say who their parent is only while it is public.
		if ( $is_visible !== $was_visible && 'new' !== $old_status ) {
			$this->note_descendants( $post );
		}
	}

	/**
	 * Hides the old slug of a draft that is renamed as it is published, so that no redirect gives it away.
	 */
	private function updated( mixed $id, mixed $after = null, mixed $before = null ): void {
		if ( ! $after instanceof WP_Post || ! $before instanceof WP_Post ) {
			return;
		}

		$is_renamed = '' !== $before->post_name && $before->post_name !== $after->post_name;

		if (
			$is_renamed
			&& ! is_post_status_viewable( $before->post_status )
			&& $this->visibility->is_public( $after )
		) {
			FormerPaths::hide_slug( $after->ID, $before->post_name );
		}
	}

	private function deleting( mixed $id, mixed $post = null ): void {
		$post = get_post( $post ?? $id );

		if ( $post instanceof WP_Post ) {
			$this->note_descendants( $post );

			if ( is_post_status_viewable( $post->post_status ) ) {
				$this->note( $post, false );
			} else {
				$this->note_hidden( $post );
			}
		}
	}

	/**
	 * Notes a change to a post that is not published. A shortcode may show it all the same, as a private snippet.
	 */
	private function note_hidden( WP_Post $post ): void {
		if ( ! in_array( $post->post_status, array( 'auto-draft', 'inherit' ), true ) ) {
			$this->tracker->pending()->alter( Dependency::post( $post->ID ) );
		}
	}

	/**
	 * Notes a post whose cache was cleaned, because some plugins change a post with SQL and then do only
	 * that. `$post` is what was cached.
	 */
	private function cleaned( mixed $id, mixed $post = null ): void {
		if (
			$post instanceof WP_Post
			&& 'attachment' !== $post->post_type
			&& is_post_type_viewable( $post->post_type )
		) {
			$pending = $this->tracker->pending();

			if ( ! isset( $pending->before[ $post->ID ] ) ) {
				$pending->suspects[ $post->ID ] ??= PendingChanges::digest( $post );
			}
		}
	}

	private function assigning( mixed $id, mixed $terms, mixed $taxonomy = '' ): void {
		$is_of_posts = array_filter( get_taxonomy( (string) $taxonomy )->object_type ?? array(), 'post_type_exists' );
		$post        = $is_of_posts ? get_post( (int) $id ) : null;

		// An item's hidden taxonomies count too: a plugin may keep its language, its audience or its stock there.
		if (
			! $post
			|| ! in_array( $post->post_type, array( 'nav_menu_item', ...$this->visibility->types() ), true )
		) {
			return;
		}

		$pending = $this->tracker->pending();

		// A post that was withdrawn earlier in this request still counts.
		if ( isset( $pending->posts[ $post->ID ] ) || is_post_status_viewable( $post->post_status ) ) {
			$this->remember( $post );
			$this->note( $post, false );

			$earlier = $pending->assigned[ $post->ID ] ?? array();

			$pending->assigned[ $post->ID ] = array(
				...$earlier,
				...array_values( wp_parse_id_list( (array) $terms ) ),
			);
		}
	}

	/**
	 * Notes a change to a post that is or was published.
	 */
	private function note( WP_Post $post, bool $is_new ): void {
		$pending = $this->tracker->pending();

		// Opening the editor creates a default menu and empty global styles, which change nothing.
		if ( $is_new && ( BlockNavigation::is_default( $post ) || self::is_empty_styles( $post ) ) ) {
			return;
		}

		/**
		 * Filters the post types whose published posts every item depends on.
		 *
		 * @param string[] $types Their names.
		 */
		$shared = (array) apply_filters( 'chisel_shared_post_types', array( 'wp_global_styles' ) );

		if ( in_array( $post->post_type, $shared, true ) ) {
			$pending->everything = true;
		} elseif ( in_array( $post->post_type, array( 'nav_menu_item', 'custom_css' ), true ) ) {
			$pending->site = true;
		} elseif ( 'wp_block' === $post->post_type ) {
			$pending->parts[ $post->ID ] ??= ! $is_new;
		} else {
			$pending->posts[ $post->ID ] = true;
		}

		$pending->alter( Dependency::post( $post->ID ), Dependency::type( $post->post_type ) );
	}

	private static function is_empty_styles( WP_Post $post ): bool {
		return 'wp_global_styles' === $post->post_type && ! preg_match( '/"(styles|settings)"/', $post->post_content );
	}

	private function remember( WP_Post $post ): void {
		$pending = $this->tracker->pending();

		if ( ! isset( $pending->before[ $post->ID ] ) && $this->visibility->is_public( $post ) ) {
			$pending->before[ $post->ID ] = array(
				'path' => $this->paths->of( $post ),
				'link' => PendingChanges::link( $post ),
			);
		}
	}

	/**
	 * Notes a change to a post's descendants, whose paths hold the post's slug whatever its status.
	 */
	private function note_descendants( WP_Post $post ): void {
		global $wpdb;

		$pending = $this->tracker->pending();
		$seen    = array( $post->ID );
		$parents = is_post_type_hierarchical( $post->post_type ) ? $seen : array();

		while ( $parents ) {
			$sql = "SELECT ID FROM $wpdb->posts WHERE post_parent IN (%l) AND post_type = %s";
			// phpcs:ignore WordPress.DB
			$children = $wpdb->get_col( Database::prepare( $sql, $parents, $post->post_type ) );
			$parents  = array_diff( array_map( 'intval', $children ), $seen );
			$seen     = array_merge( $seen, $parents );

			_prime_post_caches( $parents, false, false );

			foreach ( array_filter( array_map( $this->visibility->item( ... ), $parents ) ) as $child ) {
				$this->remember( $child );
				$pending->posts[ $child->ID ] ??= false;
			}
		}
	}
}

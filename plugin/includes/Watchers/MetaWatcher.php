<?php

declare(strict_types=1);

namespace Chisel\Watchers;

use Chisel\Changes\ChangeTracker;
use Chisel\Items\Enclosure;
use Chisel\Results\StaysInWordPress;
use Chisel\Site\FormerPaths;
use Chisel\Support\Database;
use Chisel\Tracing\Dependency;

defined( 'ABSPATH' ) || exit;

/**
 * Notes changes to post meta.
 *
 * A key counts when the Item holds it, or when a render has read it. So a view counter starts no
 * build.
 */
final class MetaWatcher {

	/** The keys that WordPress and Chisel write all the time, and that no page shows. */
	private const BOOKKEEPING = '/^(_edit_|_oembed_|_chisel_(?!stays_)|_encloseme$|_pingme$)/';

	private const SHOWN = array( '_thumbnail_id', Enclosure::META, StaysInWordPress::META );

	public function __construct( private readonly ChangeTracker $tracker ) {}

	public function register(): void {
		add_action( 'added_post_meta', $this->changed( ... ), 10, 3 );
		add_action( 'updated_post_meta', $this->changed( ... ), 10, 3 );
		add_action( 'delete_post_meta', $this->deleting( ... ), 10, 3 );
	}

	/**
	 * Notes meta that is about to be deleted. With no post ID, the key is being deleted from many posts,
	 * as when their featured image is deleted.
	 */
	private function deleting( mixed $meta_ids, mixed $id, mixed $key ): void {
		global $wpdb;

		if ( $id ) {
			$this->changed( 0, $id, $key );
			return;
		}

		foreach ( array_chunk( wp_parse_id_list( $meta_ids ), Database::BATCH ) as $batch ) {
			$sql = Database::prepare( "SELECT post_id FROM $wpdb->postmeta WHERE meta_id IN (%l)", $batch );

			foreach ( $wpdb->get_col( $sql ) as $post ) { // phpcs:ignore WordPress.DB
				$this->changed( 0, $post, $key );
			}
		}
	}

	private function changed( mixed $meta_id, mixed $id, mixed $key ): void {
		$post = $id && ! preg_match( self::BOOKKEEPING, (string) $key ) ? get_post( (int) $id ) : null;

		if ( ! $post ) {
			return;
		}

		$pending = $this->tracker->pending();
		$pending->alter( Dependency::post_meta( $post->ID, (string) $key ), Dependency::post_meta( $post->ID, '' ) );

		if ( ! is_post_status_viewable( $post->post_status ) ) {
			return;
		}

		$is_redirect = in_array( $key, FormerPaths::META, true ) && is_post_type_viewable( $post->post_type );

		if ( $is_redirect || 'nav_menu_item' === $post->post_type ) {
			$pending->site = true;
		}

		/**
		 * Filters whether an item holds a meta key, so that a change to it is a change to the item.
		 *
		 * @param bool     $is_shown Whether it does.
		 * @param string   $key      The meta key.
		 * @param \WP_Post $post     A published post.
		 */
		if ( apply_filters( 'chisel_shows_meta', in_array( $key, self::SHOWN, true ), (string) $key, $post ) ) {
			$pending->posts[ $post->ID ] = true;
		}
	}
}

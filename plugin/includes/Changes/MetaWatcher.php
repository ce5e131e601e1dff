<?php
/**
 * Notes changes to post meta.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Content\Redirects;
use Chisel\Content\Source;
use Chisel\Database;

/**
 * Meta counts when the Item holds it, or when a render has read it. A view counter is neither.
 */
final class MetaWatcher {

	/** Written all the time, and never shown. */
	private const BOOKKEEPING = '/^(_edit_|_oembed_|_chisel_|_encloseme$|_pingme$)/';

	public function __construct( private readonly Recorder $recorder ) {}

	public function register(): void {
		add_action( 'added_post_meta', $this->changed( ... ), 10, 3 );
		add_action( 'updated_post_meta', $this->changed( ... ), 10, 3 );
		add_action( 'delete_post_meta', $this->deleting( ... ), 10, 3 );
	}

	/**
	 * With no post, the key is being deleted from many: a featured image that is gone, for one.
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

		$pending = $this->recorder->pending();
		$pending->alter( Source::post_meta( $post->ID, (string) $key ) );

		if ( ! is_post_status_viewable( $post->post_status ) ) {
			return;
		}

		$is_redirect = in_array( $key, Redirects::META, true ) && is_post_type_viewable( $post->post_type );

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
		if ( apply_filters( 'chisel_shows_meta', '_thumbnail_id' === $key, (string) $key, $post ) ) {
			$pending->posts[ $post->ID ] = true;
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Support\Database;
use WP_Comment;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Reads the comments that WordPress would list under a post.
 */
final class ApprovedComments {

	/** The types that themes show. Plugins keep private notes in the same table. */
	private const TYPES = array( 'comment', 'pingback', 'trackback', 'review' );

	/** How many comments are read at a time, so that memory does not grow with a long discussion. */
	private const BATCH = 1000;

	/**
	 * @return iterable<WP_Comment>
	 */
	public static function newest_first( WP_Post $post ): iterable {
		$query = array(
			'post_id'                   => $post->ID,
			'status'                    => 'approve',
			'type__in'                  => self::TYPES,
			'orderby'                   => array( 'comment_date_gmt', 'comment_ID' ),
			'update_comment_meta_cache' => false,
		);

		$ids = wp_parse_id_list( (array) get_comments( array( 'fields' => 'ids' ) + $query ) );

		if ( get_option( 'thread_comments' ) ) {
			$ids = self::in_threads( $ids, $post );
		}

		foreach ( array_chunk( $ids, self::BATCH ) as $batch ) {
			// Only a query for whole comments goes through the filter `the_comments`.
			$comments = get_comments( array( 'comment__in' => $batch ) + $query );

			/** This filter is documented in wp-includes/comment-template.php */
			yield from apply_filters( 'comments_array', $comments, $post->ID );
		}
	}

	/**
	 * Drops the replies below a comment that is not shown. WordPress reads each thread from its top.
	 *
	 * @param array<int> $ids The approved comments.
	 * @return array<int> In the same order.
	 */
	private static function in_threads( array $ids, WP_Post $post ): array {
		global $wpdb;

		$sql      = "SELECT comment_ID, comment_parent FROM $wpdb->comments
			WHERE comment_post_ID = %d AND comment_approved = '1'";
		$approved = array_flip( $ids );
		$replies  = array();

		foreach ( Database::rows( $sql, $post->ID ) as list( $id, $parent ) ) {
			if ( isset( $approved[ (int) $id ] ) ) {
				$replies[ (int) $parent ][] = (int) $id;
			}
		}

		$reached = $replies[0] ?? array();

		for ( $at = 0; isset( $reached[ $at ] ); $at++ ) {
			array_push( $reached, ...$replies[ $reached[ $at ] ] ?? array() );
		}

		return array_intersect( $ids, $reached );
	}
}

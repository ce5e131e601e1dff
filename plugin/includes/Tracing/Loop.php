<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use WP_Post;
use WP_Query;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.WP.GlobalVariablesOverride -- Blocks and plugins read these globals. They are put back.

/**
 * Runs code inside WordPress's loop, with one post as the main query's result.
 *
 * Blocks and plugins decide what to show from the main query. Some hide members' content only
 * there.
 */
final class Loop {

	private const GLOBALS = array(
		'wp_query',
		'wp_the_query',
		'post',
		'id',
		'authordata',
		'currentday',
		'currentmonth',
		'page',
		'pages',
		'multipage',
		'more',
		'numpages',
	);

	/**
	 * @template T
	 * @param WP_Post       $post        The current post.
	 * @param bool          $is_singular Whether it is on its own page, or in a list.
	 * @param callable(): T $work        Runs in the loop.
	 * @return T
	 */
	public static function run( WP_Post $post, bool $is_singular, callable $work ): mixed {
		$saved = array();

		foreach ( self::GLOBALS as $name ) {
			$saved[ $name ] = $GLOBALS[ $name ] ?? null;
		}

		$query = self::query( $post, $is_singular );

		$GLOBALS['wp_query']     = $query;
		$GLOBALS['wp_the_query'] = $query;
		$GLOBALS['post']         = $post;

		try {
			$query->setup_postdata( $post );

			return $work();
		} finally {
			foreach ( $saved as $name => $value ) {
				$GLOBALS[ $name ] = $value;
			}
		}
	}

	/**
	 * A query that has found the post, without asking the database.
	 */
	private static function query( WP_Post $post, bool $is_singular ): WP_Query {
		$query = new WP_Query();
		$query->init();

		$query->query        = array(
			'p'         => $post->ID,
			'post_type' => $post->post_type,
		);
		$query->query_vars   = $query->fill_query_vars( $query->query );
		$query->posts        = array( $post );
		$query->post         = $post;
		$query->post_count   = 1;
		$query->found_posts  = 1;
		$query->current_post = 0;
		$query->in_the_loop  = true;
		$query->before_loop  = false;

		if ( $is_singular ) {
			$query->is_singular       = true;
			$query->is_page           = 'page' === $post->post_type;
			$query->is_single         = ! $query->is_page;
			$query->queried_object    = $post;
			$query->queried_object_id = $post->ID;
		}

		return $query;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Settings\Settings;
use Chisel\Support\Text;
use DateTimeImmutable;
use WP_Comment;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Makes an item's `comments`. The shape is `commentsSchema` in client/wordpress/schema.ts.
 */
final class Comments {

	/** The most bytes that one item's comments may take, beside the item's own limit. */
	public const MAX_BYTES = 8 * MB_IN_BYTES;

	/** The types that themes show. Plugins keep private notes in the same table. */
	private const TYPES = array( 'comment', 'pingback', 'trackback', 'review' );

	/** How many comments are read at a time, so that memory does not grow with a long discussion. */
	private const BATCH = 1000;

	public function __construct( private readonly Settings $settings ) {}

	/**
	 * Gives the item's keys: none if it neither has nor takes comments, and `warnings` if some are left out.
	 *
	 * @return array<string, mixed>
	 */
	public function of( WP_Post $post ): array {
		$is_on = $this->settings->get( 'comments' ) && post_type_supports( $post->post_type, 'comments' );

		if ( ! $is_on || '' !== $post->post_password ) {
			return array();
		}

		$items = array();
		$bytes = 0;

		foreach ( $post->comment_count ? self::newest_first( $post ) : array() as $comment ) {
			$item   = $this->describe( $comment );
			$bytes += strlen( Text::json( $item ) );

			if ( $bytes > self::MAX_BYTES ) {
				break;
			}

			$items[] = $item;
		}

		$all     = self::rules( $post ) + array( 'items' => array_reverse( $items ) );
		$warning = sprintf(
			'Its comments are over the limit of %s, so only the newest %d are shown.',
			size_format( self::MAX_BYTES ),
			count( $items )
		);

		return array_filter(
			array(
				'comments' => $items || 'closed' !== $all['status'] ? $all : null,
				'warnings' => $bytes > self::MAX_BYTES ? array( $warning ) : null,
			)
		);
	}

	/**
	 * Gives WordPress's discussion settings, as they hold for one post.
	 *
	 * @return array<string, mixed>
	 */
	private static function rules( WP_Post $post ): array {
		$per_page = get_option( 'page_comments' ) ? (int) get_option( 'comments_per_page' ) : 0;
		$order    = 'desc' === get_option( 'comment_order' ) ? 'desc' : 'asc';
		$depth    = get_option( 'thread_comments' ) ? (int) get_option( 'thread_comments_depth' ) : 1;
		$status   = match ( true ) {
			! comments_open( $post ) => 'closed',
			(bool) get_option( 'comment_registration' ) => 'login',
			default => 'open',
		};

		// Where WordPress has one page, visitors see the end of the list that comes first.
		$starts_new = $per_page > 0 ? 'newest' === get_option( 'default_comments_page' ) : 'desc' === $order;

		return array(
			'status'       => $status,
			'url'          => 'login' === $status
				? wp_login_url( add_query_arg( 'chisel', 'form', (string) get_permalink( $post ) ) . '#respond' )
				: site_url( '/wp-comments-post.php' ),
			'requiresName' => (bool) get_option( 'require_name_email' ),
			'depth'        => max( 1, $depth ),
			'order'        => $order,
			'perPage'      => $per_page > 0 ? $per_page : null,
			'firstPage'    => $starts_new ? 'newest' : 'oldest',
		);
	}

	/**
	 * @return iterable<WP_Comment>
	 */
	private static function newest_first( WP_Post $post ): iterable {
		$query = array(
			'post_id'  => $post->ID,
			'status'   => 'approve',
			'type__in' => self::TYPES,
			'orderby'  => array( 'comment_date_gmt', 'comment_ID' ),
			'fields'   => 'ids',
		);

		foreach ( array_chunk( (array) get_comments( $query ), self::BATCH ) as $ids ) {
			_prime_comment_caches( $ids, false );

			/** This filter is documented in wp-includes/comment-template.php */
			yield from apply_filters( 'comments_array', array_filter( array_map( 'get_comment', $ids ) ), $post->ID );
		}
	}

	/**
	 * Gives only what a visitor sees of a comment. People type their e-mail address into every field.
	 *
	 * @return array<string, mixed>
	 */
	private function describe( WP_Comment $comment ): array {
		$author = $comment->comment_author || $comment->user_id ? Text::plain( get_comment_author( $comment ) ) : '';
		$url    = esc_url_raw( html_entity_decode( get_comment_author_url( $comment ) ), array( 'http', 'https' ) );
		$date   = date_create_immutable( $comment->comment_date, wp_timezone() ) ?: new DateTimeImmutable( '@0' );

		$has_avatar = $this->settings->get( 'comment_avatars' ) && get_option( 'show_avatars' );

		/** This filter is documented in wp-includes/comment-template.php */
		$html = apply_filters( 'comment_text', get_comment_text( $comment ), $comment, array() );

		return array(
			'id'     => (int) $comment->comment_ID,
			'parent' => (int) $comment->comment_parent ?: null,
			'author' => is_email( $author ) ? strstr( $author, '@', true ) : $author,
			'date'   => $date->format( DATE_ATOM ),
			'html'   => Text::valid( trim( (string) $html ) ),
		) + array_filter(
			array(
				'url'    => wp_parse_url( $url, PHP_URL_USER ) ? null : $url,
				'avatar' => $has_avatar ? get_avatar_url( $comment ) : null,
			)
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Settings\Settings;
use Chisel\Support\Text;
use Chisel\Tracing\AnonymousRequest;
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

	public function __construct( private readonly Settings $settings, private readonly AnonymousRequest $anonymous ) {}

	/**
	 * Gives the item's keys: none if it neither has nor takes comments, and `warnings` if some are left out.
	 *
	 * @param ShownComments|null $shown What the item's page gives a visitor, if that is known.
	 * @return array<string, mixed>
	 */
	public function of( WP_Post $post, ?ShownComments $shown ): array {
		$is_on = $this->settings->get( 'comments' ) && post_type_supports( $post->post_type, 'comments' );

		if ( ! $is_on || '' !== $post->post_password ) {
			return array();
		}

		$has_list = $post->comment_count && ( $shown->has_list ?? true );
		$items    = array();
		$bytes    = 0;

		foreach ( $has_list ? ApprovedComments::newest_first( $post ) : array() as $comment ) {
			$item   = $this->describe( $comment );
			$bytes += strlen( Text::json( $item ) );

			if ( $bytes > self::MAX_BYTES ) {
				break;
			}

			$items[] = $item;
		}

		$all     = $this->way_in( $post, $shown ) + self::rules() + array( 'items' => array_reverse( $items ) );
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
	 * Gives the keys that say whether a visitor can comment, and where.
	 *
	 * @return array<string, mixed>
	 */
	private function way_in( WP_Post $post, ?ShownComments $shown ): array {
		$is_open = comments_open( $post ) && ( ! $shown || $shown->form );

		if ( $is_open && get_option( 'comment_registration' ) ) {
			return array(
				'status' => 'login',
				'url'    => wp_login_url( CommentForm::url( $post ) ),
			);
		}

		// Older libraries know no further status. With this one they show a link, and no form.
		if ( $is_open && ( $shown->form ?? $this->form_of( $post ) )->needs_wordpress( $post ) ) {
			return array(
				'status'      => 'login',
				'url'         => CommentForm::url( $post ),
				'linksToForm' => true,
			);
		}

		return array(
			'status' => $is_open ? 'open' : 'closed',
			'url'    => site_url( '/wp-comments-post.php' ),
		);
	}

	/**
	 * Gives the form of an item whose page tells nothing. One is printed for each type, because that takes time.
	 */
	private function form_of( WP_Post $post ): CommentForm {
		return $this->anonymous->once(
			"comment form of $post->post_type",
			static fn (): CommentForm => CommentForm::printed_for( $post )
		);
	}

	/**
	 * Gives WordPress's discussion settings.
	 *
	 * @return array<string, mixed>
	 */
	private static function rules(): array {
		$per_page = get_option( 'page_comments' ) ? (int) get_option( 'comments_per_page' ) : 0;
		$order    = 'desc' === get_option( 'comment_order' ) ? 'desc' : 'asc';
		$depth    = get_option( 'thread_comments' ) ? (int) get_option( 'thread_comments_depth' ) : 1;

		// Where WordPress has one page, visitors see the end of the list that comes first.
		$starts_new = $per_page > 0 ? 'newest' === get_option( 'default_comments_page' ) : 'desc' === $order;

		return array(
			'requiresName' => (bool) get_option( 'require_name_email' ),
			'depth'        => max( 1, $depth ),
			'order'        => $order,
			'perPage'      => $per_page > 0 ? $per_page : null,
			'firstPage'    => $starts_new ? 'newest' : 'oldest',
		);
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

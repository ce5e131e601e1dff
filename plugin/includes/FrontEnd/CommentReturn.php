<?php

declare(strict_types=1);

namespace Chisel\FrontEnd;

use Chisel\Urls\PublicUrls;
use WP_Comment;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.NonceVerification.Missing -- WordPress's own comment form has no nonce.

/**
 * Sends someone who has commented on the public site back there, with a word on what happened.
 *
 * WordPress's own `wp-comments-post.php` takes the comment, so all its rules and plugins apply. The word is the
 * address's fragment, for which a static page can show a notice with no script.
 */
final class CommentReturn {

	/** The actions with which WordPress turns a comment down, and then ends the request with a blank page. */
	private const SILENT = array(
		'comment_id_not_found',
		'comment_on_trash',
		'comment_on_draft',
		'comment_on_password_protected',
	);

	public function __construct( private readonly PublicUrls $urls ) {}

	public function register(): void {
		if ( 'wp-comments-post.php' !== ( $GLOBALS['pagenow'] ?? '' ) || ! isset( $_POST['chisel'] ) ) {
			return;
		}

		add_filter( 'comment_post_redirect', $this->accepted( ... ), PHP_INT_MAX, 2 );
		add_filter( 'wp_die_handler', $this->refused( ... ), PHP_INT_MAX );

		foreach ( self::SILENT as $action ) {
			add_action( $action, self::close( ... ), PHP_INT_MAX );
		}
	}

	/**
	 * Spam is called held, so that a spammer learns nothing.
	 */
	private function accepted( mixed $location, WP_Comment $comment ): mixed {
		$this->go_back( 'approved' === wp_get_comment_status( $comment ) ? 'posted' : 'held' );

		return $location;
	}

	private function refused( callable $handler ): callable {
		return function ( mixed $message, mixed $title = '', mixed $args = array() ) use ( $handler ): void {
			$is_closed = array_sum( array_map( 'did_action', array( 'comment_closed', ...self::SILENT ) ) ) > 0;

			$word = match ( $args['response'] ?? 0 ) {
				200     => 'invalid',
				409     => 'duplicate',
				429     => 'flood',
				default => $is_closed ? 'closed' : 'refused',
			};

			$this->go_back( $word );
			$handler( $message, $title, $args );
		};
	}

	private static function close(): void {
		wp_die(
			esc_html__( 'This page takes no comments.', 'chisel' ),
			'',
			array(
				'response'  => 403,
				'back_link' => true,
			)
		);
	}

	/**
	 * Ends the request with a redirect, unless the public site has no page for the item.
	 */
	private function go_back( string $word ): void {
		$post = get_post( absint( $_POST['comment_post_ID'] ?? 0 ) ?: -1 );
		$url  = $post ? $this->urls->of_shown_item( $post ) : null;

		if ( null !== $url ) {
			// phpcs:ignore WordPress.Security.SafeRedirect -- The public site is another host.
			wp_redirect( "$url#comment-$word", 303, 'Chisel' );
			exit;
		}
	}
}

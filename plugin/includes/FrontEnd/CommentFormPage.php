<?php

declare(strict_types=1);

namespace Chisel\FrontEnd;

use Chisel\Items\CommentForm;
use Chisel\Items\ShownComments;
use Chisel\Revisions\UsesTable;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\Dependency;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.NonceVerification -- WordPress's own comment form has no nonce.

/**
 * Serves readers who must use WordPress's comment form, because a plugin needs its own fields or script there.
 */
final class CommentFormPage {

	public function __construct( private readonly AnonymousRequest $anonymous ) {}

	public function register(): void {
		if ( 'form' === sanitize_key( $_GET['chisel'] ?? '' ) ) {
			add_filter( 'comment_id_fields', self::add_way_back( ... ) );

			// It comes first, so that a gate's template wins.
			add_filter( 'template_include', self::supply_template( ... ), PHP_INT_MIN );
		}

		if ( 'comment' === sanitize_key( $_POST['chisel'] ?? '' ) ) {
			add_action( 'pre_comment_on_post', $this->stop_old_form( ... ), PHP_INT_MIN );
		}
	}

	/**
	 * Adds the field for which `CommentReturn` sends the reader back to the public site.
	 */
	private static function add_way_back( mixed $fields ): string {
		return $fields . '<input type="hidden" name="chisel" value="form">';
	}

	private static function supply_template( mixed $template ): mixed {
		$lacks_form = is_singular() && comments_open() && ! post_password_required() && ! ShownComments::is_in_theme();

		return $lacks_form ? dirname( FILE ) . '/includes/comment-form-template.php' : $template;
	}

	/**
	 * Gives a reader their text back before a plugin can take it for spam. The public site's form outlasts a plugin's
	 * arrival: until the next build, and in open tabs.
	 */
	private function stop_old_form( mixed $id ): void {
		$post = get_post( (int) $id );

		if ( ! $post || get_option( 'comment_registration' ) ) {
			return;
		}

		$has_additions = static fn (): bool => CommentForm::printed_for( $post )->needs_wordpress( $post );
		$is_linked     = UsesTable::count( $post->ID, array( Dependency::COMMENT_FORM ) );

		if ( ! $is_linked && ! $this->anonymous->run( $has_additions ) ) {
			return;
		}

		// phpcs:ignore WordPress.Security.ValidatedSanitizedInput -- It is only shown, and escaped.
		$text = wp_unslash( $_POST['comment'] ?? '' );
		$page = sprintf(
			'<p>%s</p><blockquote style="white-space:pre-wrap">%s</blockquote><p><a href="%s">%s</a></p>',
			esc_html__( 'Your comment has not been sent. Please copy it into the new form.', 'chisel' ),
			esc_textarea( is_string( $text ) ? $text : '' ),
			esc_url( CommentForm::url( $post ) ),
			esc_html__( 'Open the comment form', 'chisel' )
		);

		// `CommentReturn` would answer with a redirect, and the text would be lost.
		remove_all_filters( 'wp_die_handler', PHP_INT_MAX );

		// phpcs:ignore WordPress.Security.EscapeOutput -- Escaped above.
		wp_die( $page, esc_html__( 'Your comment has not been sent', 'chisel' ), 409 );
	}
}

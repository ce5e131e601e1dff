<?php

declare(strict_types=1);

namespace Chisel\Preview;

use Chisel\Support\Text;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.NonceVerification.Recommended -- These requests change nothing.

/**
 * Sends an editor who opens an unpublished item, or WordPress's preview, on to the public site's
 * preview.
 *
 * The block editor builds a draft's preview link itself, with no filter, and so do many plugins. A
 * redirect catches them all. It also signs the token at the click, so that a tab left open holds no
 * stale link.
 */
final class PreviewRedirect {

	private const ACTION = 'chisel_preview';

	public function __construct( private readonly Links $links ) {}

	/**
	 * A link that leads to an item's preview without passing through the front end.
	 */
	public static function through_admin( WP_Post $post ): string {
		return admin_url( sprintf( 'admin-post.php?action=%s&id=%d', self::ACTION, $post->ID ) );
	}

	public function register(): void {
		// Before headless mode, and before WordPress's canonical redirect.
		add_action( 'template_redirect', $this->from_front_end( ... ), 1 );
		add_action( 'admin_post_' . self::ACTION, $this->from_admin( ... ) );
		add_action( 'admin_post_nopriv_' . self::ACTION, static fn () => auth_redirect() );
	}

	private function from_front_end(): void {
		$post = is_singular() ? get_queried_object() : null;

		if ( $post instanceof WP_Post && isset( $_GET['preview_id'] ) && self::has_builder_edits( $post ) ) {
			return;
		}

		if (
			$post instanceof WP_Post
			&& $this->is_plain_view( $post )
			&& ( isset( $_GET['preview'] ) || ! is_post_publicly_viewable( $post ) )
		) {
			$this->redirect( $post );
		}
	}

	private function from_admin(): void {
		$post = get_post( absint( $_GET['id'] ?? 0 ) );

		if ( $post ) {
			$this->redirect( $post );
		}

		wp_die( esc_html__( 'There is no preview of this item, or you may not edit it.', 'chisel' ), 403 );
	}

	/**
	 * Ends the request with a redirect, if there is a preview to go to.
	 */
	private function redirect( WP_Post $post ): void {
		// Only the Preview button adds this argument. A View link shows what is saved.
		$link = $this->links->for_editor( $post, isset( $_GET['preview'] ) );

		if ( null !== $link ) {
			nocache_headers();
			// phpcs:ignore WordPress.Security.SafeRedirect -- Previews are on another host.
			wp_redirect( $link, 302, 'Chisel' );
			exit;
		}
	}

	/**
	 * Whether the user's unsaved work is in meta of their autosave, where page builders keep it.
	 *
	 * Only WordPress's preview can show that work. Laid over the item, it would reach the files and caches that
	 * the builder keeps for the live page.
	 */
	private static function has_builder_edits( WP_Post $post ): bool {
		$autosave = wp_get_post_autosave( $post->ID, get_current_user_id() );

		if ( ! $autosave || $autosave->post_modified_gmt < $post->post_modified_gmt ) {
			return false;
		}

		$keys = array_diff(
			array_keys( (array) get_post_meta( $autosave->ID ) ),
			wp_post_revision_meta_keys( $post->post_type )
		);

		// ACF also keeps values there, each with a reference to its field. Chisel's preview shows those.
		$is_acf = static fn ( int|string $key ): bool => '_acf_changed' === $key || str_starts_with(
			Text::json( get_metadata( 'post', $autosave->ID, '_' . ltrim( (string) $key, '_' ), true ) ),
			'"field_'
		);

		return count( array_filter( $keys, $is_acf ) ) < count( $keys );
	}

	/**
	 * Whether the request asks for the item and nothing else. The Customizer, the Site Editor and page
	 * builders load the front end with arguments of their own, and need WordPress's answer.
	 */
	private function is_plain_view( WP_Post $post ): bool {
		$usual = array(
			'p',
			'page_id',
			'post_type',
			'post_format',
			'preview',
			'preview_id',
			'preview_nonce',
			'_thumbnail_id',
			'lang',
		);

		return ! array_diff(
			array_keys( $_GET ),
			$usual,
			array( (string) get_post_type_object( $post->post_type )?->query_var )
		);
	}
}

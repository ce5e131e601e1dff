<?php
/**
 * Previews that reach WordPress's front end.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Preview;

use WP_Post;

/**
 * Sends an editor who opens an unpublished item, or WordPress's own preview, on to ours.
 *
 * The block editor builds a draft's preview link itself, with no filter, and so do many plugins. This
 * catches them all, and signs the token at the click, so that a tab left open holds no stale link.
 */
final class FrontEndRedirect {

	public function __construct( private readonly Links $links ) {}

	public function register(): void {
		// Before headless mode, and before WordPress's canonical redirect.
		add_action( 'template_redirect', $this->redirect( ... ), 1 );
	}

	/**
	 * Redirects, where there is a preview to go to.
	 */
	private function redirect(): void {
		$post = is_singular() ? get_queried_object() : null;

		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- Nothing is changed.
		$arguments = array_keys( $_GET );

		if ( ! $post instanceof WP_Post || ! $this->is_plain_view( $arguments, $post ) ) {
			return;
		}

		// WordPress calls any view of a draft a preview. Only the button asks for unsaved edits.
		$pressed = in_array( 'preview', $arguments, true );
		$link    = $pressed || ! is_post_publicly_viewable( $post ) ? $this->links->own( $post, $pressed ) : null;

		if ( null !== $link ) {
			nocache_headers();
			wp_redirect( $link, 302, 'Chisel' ); // phpcs:ignore WordPress.Security.SafeRedirect -- Previews are on another host.
			exit;
		}
	}

	/**
	 * Whether the request asks for the item and nothing else. The Customizer, the Site Editor and page
	 * builders load the front end with arguments of their own, and need WordPress's answer.
	 *
	 * @param list<int|string> $arguments The names in the query string.
	 */
	private function is_plain_view( array $arguments, WP_Post $post ): bool {
		$usual = array( 'p', 'page_id', 'post_type', 'post_format', 'preview', 'preview_id', 'preview_nonce', '_thumbnail_id', 'lang' );

		return ! array_diff( $arguments, $usual, array( (string) get_post_type_object( $post->post_type )?->query_var ) );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Preview\Addresses;
use Chisel\Preview\PreviewRedirect;
use Chisel\Settings\Visibility;
use Chisel\Status\Schedule;
use Chisel\Support\Address;
use Chisel\Urls\PublicUrls;
use WP_Post;
use WP_REST_Request;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

/**
 * Changes the two fields from which the block editor makes its View links and its slug editor.
 *
 * Neither ever holds a token: the editor copies `link` into content when someone links to a page.
 */
final class BlockEditorLinks {

	public function __construct(
		private readonly PublicUrls $urls,
		private readonly Visibility $visibility,
		private readonly Addresses $addresses,
	) {}

	public function register(): void {
		add_action(
			'rest_api_init',
			function (): void {
				foreach ( get_post_types( array( 'show_in_rest' => true ) ) as $type ) {
					add_filter( "rest_prepare_$type", $this->replace( ... ), 10, 3 );
				}
			}
		);
	}

	/**
	 * Replaces the fields in a reply for editing.
	 *
	 * @param mixed $response The reply.
	 * @param mixed $post     The item. A taxonomy may have the name of a type, and so its hook.
	 */
	private function replace( mixed $response, mixed $post, WP_REST_Request $request ): mixed {
		if ( ! $response instanceof WP_REST_Response || ! $post instanceof WP_Post || 'edit' !== $request['context'] ) {
			return $response;
		}

		if ( isset( $response->data['link'] ) ) {
			$response->data['link'] = $this->link( $post ) ?? $response->data['link'];
		}

		// The editor takes a private or overdue item for published, and makes its View link from the template. The
		// public site has no such page.
		$template    = $response->data['permalink_template'] ?? null;
		$has_no_page = 'private' === $post->post_status || Schedule::of( $post )?->is_overdue();

		if ( null !== $template && ! $has_no_page ) {
			$response->data['permalink_template'] = $this->urls->template( $post ) ?? $template;
		}

		return $response;
	}

	/**
	 * The item's link; null to keep WordPress's, which `PreviewRedirect` answers.
	 */
	private function link( WP_Post $post ): ?string {
		// Until 6.8, the Site Editor asks this link for the posts page's template, which only WordPress can answer.
		if ( (int) get_option( 'page_for_posts' ) === $post->ID && ! is_wp_version_compatible( '6.8' ) ) {
			return null;
		}

		if ( $this->visibility->is_public( $post ) ) {
			return $this->urls->of_shown_item( $post );
		}

		// When the Site Address is the public site's, WordPress would never see a click on its own link.
		$has_no_front_end = Address::same( home_url(), (string) $this->urls->of_path( '/' ) );

		if ( $has_no_front_end && null !== $this->addresses->of( $post ) ) {
			return PreviewRedirect::through_admin( $post );
		}

		return null;
	}
}

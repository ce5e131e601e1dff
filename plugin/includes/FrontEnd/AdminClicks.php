<?php

declare(strict_types=1);

namespace Chisel\FrontEnd;

use Chisel\Urls\RequestedPage;

defined( 'ABSPATH' ) || exit;

/**
 * Sends someone who follows a link from an admin screen to the same content on the public site.
 *
 * The Comments list, the dashboard and many plugins print bare permalinks. Filtering those would
 * change items' paths too, so the click is caught instead.
 */
final class AdminClicks {

	public function __construct( private readonly RequestedPage $requested ) {}

	public function register(): void {
		// After previews and headless mode, and before WordPress's canonical redirect.
		add_action( 'template_redirect', $this->redirect( ... ), 3 );
	}

	private function redirect(): void {
		$url = $this->is_click() ? $this->requested->url() : null;

		if ( null !== $url ) {
			nocache_headers();
			// phpcs:ignore WordPress.Security.SafeRedirect -- The public site is another host.
			wp_redirect( $url, 302, 'Chisel' );
			exit;
		}
	}

	/**
	 * Whether someone followed a link on an admin screen. Page builders load the front end from there too, in a frame.
	 */
	private function is_click(): bool {
		return is_user_logged_in()
			&& str_contains( (string) wp_parse_url( (string) wp_get_raw_referer(), PHP_URL_PATH ), '/wp-admin/' )
			&& 'document' === sanitize_key( $_SERVER['HTTP_SEC_FETCH_DEST'] ?? 'document' );
	}
}

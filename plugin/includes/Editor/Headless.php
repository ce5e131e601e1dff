<?php
/**
 * Headless mode.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Editor;

use Chisel\Settings\Settings;

/**
 * Sends WordPress's visitors to the public site, and keeps WordPress's own pages out of search engines.
 *
 * Only the front end is touched: the admin, login, REST, cron and uploads never reach these hooks.
 */
final class Headless {

	/** Arguments with which WordPress's own editors load the front end, not always with a cookie. */
	private const EDITOR_ARGUMENTS = array( '_wp-find-template', 'wp_site_preview', 'wp_theme_preview' );

	public function __construct(
		private readonly Settings $settings,
		private readonly Counterpart $counterpart,
	) {}

	public function register(): void {
		// Before WordPress's canonical redirect and sitemaps, both at 10.
		add_action( 'template_redirect', $this->redirect( ... ), 2 );
		add_filter( 'wp_headers', $this->add_noindex( ... ) );
		add_filter( 'wp_sitemaps_enabled', fn ( mixed $enabled ): bool => $enabled && ! $this->is_on() );
	}

	private function is_on(): bool {
		return $this->settings->headless() && '' !== $this->settings->site_url();
	}

	/**
	 * A header, and not the "discourage search engines" setting, which SEO plugins pass on to items.
	 * Nor does robots.txt forbid anything: crawlers must see the redirects, and may need the uploads.
	 *
	 * @param array<string, string|false> $headers The reply's headers.
	 * @return array<string, string|false>
	 */
	private function add_noindex( array $headers ): array {
		return $this->is_on() ? array( 'X-Robots-Tag' => 'noindex' ) + $headers : $headers;
	}

	private function redirect(): void {
		if ( ! $this->is_on() || $this->needs_wordpress() || $this->is_at_public_address() ) {
			return;
		}

		// Permanent for search engines, yet not cached, so that switching off works at once.
		nocache_headers();
		wp_redirect( $this->counterpart->url(), 301, 'Chisel' ); // phpcs:ignore WordPress.Security.SafeRedirect -- The public site is another host.
		exit;
	}

	/**
	 * Whether only WordPress can answer: a form, its own files, an editor's frame, or its own preview.
	 */
	private function needs_wordpress(): bool {
		// phpcs:ignore WordPress.Security.NonceVerification.Recommended -- Nothing is changed.
		$is_editor_frame = (bool) array_intersect( array_keys( $_GET ), self::EDITOR_ARGUMENTS );

		$is_own_preview = is_singular()
			&& ( is_preview() || ! is_post_publicly_viewable( get_queried_object_id() ) )
			&& current_user_can( 'edit_post', get_queried_object_id() );

		return ! in_array( $_SERVER['REQUEST_METHOD'] ?? 'GET', array( 'GET', 'HEAD' ), true )
			|| is_robots()
			|| is_favicon()
			|| is_embed()
			|| is_customize_preview()
			|| $is_editor_frame
			|| $is_own_preview;
	}

	/**
	 * Whether the request is for the public site's own address, where a redirect would loop. That happens
	 * when both share a host and the server passes unknown paths to WordPress.
	 */
	private function is_at_public_address(): bool {
		$bare = static fn ( string $url ): string => strtolower( trailingslashit( (string) preg_replace( '~^https?://~i', '', $url ) ) );

		$request   = $bare( sanitize_text_field( wp_unslash( $_SERVER['HTTP_HOST'] ?? '' ) ) . explode( '?', add_query_arg( array() ) )[0] );
		$public    = $bare( $this->settings->site_url() );
		$wordpress = $bare( site_url() );

		$is_in_own_folder = strlen( $wordpress ) > strlen( $public ) && str_starts_with( $request, $wordpress );

		return str_starts_with( $request, $public ) && ! $is_in_own_folder;
	}
}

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
		if ( ! $this->is_on() || ! $this->counterpart->can_answer() ) {
			return;
		}

		// Permanent for search engines, yet not cached, so that switching off works at once.
		nocache_headers();
		wp_redirect( $this->counterpart->url(), 301, 'Chisel' ); // phpcs:ignore WordPress.Security.SafeRedirect -- The public site is another host.
		exit;
	}
}

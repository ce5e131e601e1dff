<?php

declare(strict_types=1);

namespace Chisel\FrontEnd;

use Chisel\Settings\Settings;
use Chisel\Urls\RequestedPage;

defined( 'ABSPATH' ) || exit;

/**
 * Sends WordPress's visitors to the public site, and keeps WordPress's pages out of search engines.
 *
 * Only what the public site has is redirected. The admin, login, REST, cron and uploads never
 * reach these hooks.
 */
final class Headless {

	public function __construct(
		private readonly Settings $settings,
		private readonly RequestedPage $requested,
	) {}

	public function register(): void {
		// Before WordPress's canonical redirect and sitemaps, both at 10.
		add_action( 'template_redirect', $this->redirect( ... ), 2 );
		add_filter( 'wp_headers', $this->add_noindex( ... ) );
		add_filter( 'wp_sitemaps_enabled', fn ( mixed $enabled ): bool => $enabled && ! $this->is_on() );
	}

	private function is_on(): bool {
		return $this->settings->get( 'headless' ) && '' !== $this->settings->site_url();
	}

	/**
	 * Marks WordPress's pages noindex with a header. The setting "discourage search engines" would not
	 * do, because SEO plugins pass it on to items.
	 * Nor does robots.txt forbid anything: crawlers must see the redirects, and may need the uploads.
	 *
	 * @param array<string, string|false> $headers The reply's headers.
	 * @return array<string, string|false>
	 */
	private function add_noindex( array $headers ): array {
		return $this->is_on() ? array( 'X-Robots-Tag' => 'noindex' ) + $headers : $headers;
	}

	private function redirect(): void {
		$url = $this->is_on() ? $this->requested->url() : null;

		if ( null === $url ) {
			return;
		}

		// The redirect is permanent for search engines, but not cached, so that switching the mode off works at once.
		nocache_headers();
		// phpcs:ignore WordPress.Security.SafeRedirect -- The public site is another host.
		wp_redirect( $url, 301, 'Chisel' );
		exit;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Urls;

defined( 'ABSPATH' ) || exit;

/**
 * One language of a site.
 */
final class Language {

	/**
	 * @param string               $label  The language's own name, such as "Français".
	 * @param string               $tag    As in HTML's `lang`, such as `fr-FR`.
	 * @param string               $url    The address in WordPress below which the language's listings are.
	 * @param string|null          $folder The same on the public site; null if the language has a host of its own.
	 * @param array<string, mixed> $own    Its `name`, `tagline`, `front_page`, `posts_page` and `menus`.
	 */
	public function __construct(
		public readonly string $slug,
		public readonly string $label,
		public readonly string $tag,
		public readonly bool $is_rtl,
		public readonly string $url,
		public readonly ?string $folder,
		public readonly array $own,
	) {}

	/**
	 * Moves an address below WordPress's home into this language's folder.
	 */
	public function add_to( string $url ): string {
		$home = trailingslashit( (string) get_option( 'home' ) );

		$can_move = str_starts_with( $url, $home ) && ! str_starts_with( $url, $this->url );

		return $can_move && ! str_contains( $this->url, '?' ) ? $this->url . substr( $url, strlen( $home ) ) : $url;
	}
}

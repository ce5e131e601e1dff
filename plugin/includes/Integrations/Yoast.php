<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Reads an item's `seo` from Yoast SEO. Tried with version 28.
 */
final class Yoast extends SeoPlugin {

	private const NOINDEX = '1';

	public function register(): void {
		parent::register();
		add_filter( 'chisel_item', $this->hide_meta( ... ), 2 );
	}

	protected function is_active(): bool {
		return function_exists( 'wpseo_replace_vars' );
	}

	protected function meta_keys(): array {
		return array(
			'title'       => '_yoast_wpseo_title',
			'description' => '_yoast_wpseo_metadesc',
			'canonical'   => '_yoast_wpseo_canonical',
			'image'       => '_yoast_wpseo_opengraph-image',
			'image_id'    => '_yoast_wpseo_opengraph-image-id',
			'robots'      => '_yoast_wpseo_meta-robots-noindex',
		);
	}

	protected function templates_option(): string {
		return 'wpseo_titles';
	}

	protected function template( string $part, WP_Post $post ): string {
		return (string) $this->setting( ( 'title' === $part ? 'title' : 'metadesc' ) . "-$post->post_type" );
	}

	protected function expand( string $text, WP_Post $post ): string {
		if ( '' === $text || ! function_exists( 'wpseo_replace_vars' ) ) {
			return $text;
		}

		return (string) wpseo_replace_vars( $text, $post );
	}

	protected function is_noindex( mixed $robots, WP_Post $post ): bool {
		return $robots ? self::NOINDEX === (string) $robots : (bool) $this->setting( "noindex-$post->post_type" );
	}

	/**
	 * Takes Yoast's meta out of `fields`. Yoast registers it for REST, focus keyphrase and all, but only for editors.
	 *
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private function hide_meta( array $item ): array {
		$is_other = static fn ( int|string $key ): bool => ! str_starts_with( (string) $key, '_yoast_wpseo_' );

		$item['fields'] = array_filter( $item['fields'], $is_other, ARRAY_FILTER_USE_KEY );

		return $item;
	}
}

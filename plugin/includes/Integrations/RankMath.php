<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use RankMath\Helper;
use RankMath\Replace_Variables\Replacer;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Reads an item's `seo` from Rank Math. Tried with version 1.0.273.
 */
final class RankMath extends SeoPlugin {

	protected function is_active(): bool {
		// It loads nothing until its set-up has been done or skipped.
		return function_exists( 'rank_math' ) && isset( rank_math()->variables );
	}

	protected function meta_keys(): array {
		return array(
			'title'       => 'rank_math_title',
			'description' => 'rank_math_description',
			'canonical'   => 'rank_math_canonical_url',
			'image'       => 'rank_math_facebook_image',
			'image_id'    => 'rank_math_facebook_image_id',
			'robots'      => 'rank_math_robots',
		);
	}

	protected function templates_option(): string {
		return 'rank-math-options-titles';
	}

	protected function template( string $part, WP_Post $post ): string {
		if ( 'description' === $part && '' !== $post->post_excerpt ) {
			return $post->post_excerpt;
		}

		return (string) $this->setting( "pt_{$post->post_type}_$part" );
	}

	protected function expand( string $text, WP_Post $post ): string {
		if ( ! function_exists( 'rank_math' ) || ! class_exists( Helper::class ) ) {
			return $text;
		}

		// It sets its variables up only for a page, and caches their values as if there were one post.
		rank_math()->variables->setup();

		if ( class_exists( Replacer::class ) ) {
			Replacer::$replacements_cache = array();
			Replacer::$content_processed  = array();
		}

		return (string) Helper::replace_vars( $text, $post );
	}

	protected function is_noindex( mixed $robots, WP_Post $post ): bool {
		$is_custom = 'on' === $this->setting( "pt_{$post->post_type}_custom_robots" );
		$default   = $is_custom ? "pt_{$post->post_type}_robots" : 'robots_global';

		return in_array( 'noindex', (array) ( $robots ?: $this->setting( $default ) ), true )
			|| ( '' !== $post->post_password && 'on' === $this->setting( 'noindex_password_protected' ) );
	}
}

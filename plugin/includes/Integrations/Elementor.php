<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Honours Elementor's page setting "Hide Title". Tried with version 4.2.
 *
 * A visit cannot see that setting: the theme prints the title all the same, and a rule of CSS hides it.
 */
final class Elementor {

	public function register(): void {
		add_filter( 'chisel_item', self::hide_title( ... ), 1, 2 );
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private static function hide_title( array $item, WP_Post $post ): array {
		if ( ! defined( 'ELEMENTOR_VERSION' ) || $item['protected'] ) {
			return $item;
		}

		// The setting stays behind when a page goes back to WordPress's editor, where it has no effect.
		if ( ! get_post_meta( $post->ID, '_elementor_edit_mode', true ) ) {
			return $item;
		}

		if ( 'yes' === ( get_post_meta( $post->ID, '_elementor_page_settings', true )['hide_title'] ?? '' ) ) {
			$item['hidesTitle'] = true;
		}

		return $item;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Integrations;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps WooCommerce's cart, checkout and account pages in WordPress, and hidden products out of listings.
 *
 * Tried with version 10.9.
 */
final class WooCommerce {

	private const PAGE_OPTIONS = array(
		'woocommerce_cart_page_id',
		'woocommerce_checkout_page_id',
		'woocommerce_myaccount_page_id',
	);

	public function register(): void {
		add_action( 'init', $this->add_filters( ... ) );
	}

	private function add_filters(): void {
		if ( ! function_exists( 'wc_get_page_id' ) ) {
			return;
		}

		add_filter( 'chisel_stays_in_wordpress', self::needs_php( ... ), 1, 2 );
		add_filter( 'chisel_shows_meta', self::shows_meta( ... ), 10, 2 );
		add_filter( 'chisel_item', self::mark_unlisted( ... ), 1, 2 );
		add_filter(
			'chisel_shared_options',
			static fn ( mixed $names ): array => array( ...(array) $names, ...self::PAGE_OPTIONS )
		);
	}

	/**
	 * A product's JSON-LD holds its price and stock. WooCommerce reads all meta at once, so no trace sees that.
	 */
	private static function shows_meta( mixed $is_shown, string $key ): bool {
		return $is_shown || in_array( $key, array( '_price', '_stock_status', '_sku' ), true );
	}

	private static function needs_php( mixed $stays, WP_Post $post ): bool {
		$is_its_page = static fn ( string $option ): bool => (int) get_option( $option ) === $post->ID;

		return $stays || ( 'page' === $post->post_type && array_filter( self::PAGE_OPTIONS, $is_its_page ) );
	}

	/**
	 * @param array<string, mixed> $item The Item.
	 * @return array<string, mixed>
	 */
	private static function mark_unlisted( array $item, WP_Post $post ): array {
		if ( 'product' === $post->post_type && has_term( 'exclude-from-catalog', 'product_visibility', $post ) ) {
			$item['unlisted'] = true;
		}

		return $item;
	}
}

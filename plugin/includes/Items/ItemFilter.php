<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Tracing\InvalidItem;
use Chisel\Urls\Paths;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

/**
 * Puts an item through the filter `chisel_item`, and checks what comes back.
 */
final class ItemFilter {

	/** The types of the keys that may have several. Every other key must keep the type that it has. */
	private const TYPES = array(
		'image'         => array( 'string', 'bool' ),
		'featuredImage' => array( 'array', 'stdClass', 'null' ),
		'author'        => array( 'array', 'stdClass', 'null' ),
		'enclosure'     => array( 'array', 'stdClass', 'null' ),
		'parent'        => array( 'int', 'null' ),
		'terms'         => array( 'array', 'stdClass', 'null' ),
	);

	/**
	 * @param array<string, mixed> $item Rendered.
	 * @return array<string, mixed>
	 * @throws InvalidItem When a filter has broken the item.
	 */
	public static function apply( array $item, WP_Post $post ): array {
		$maps = array(
			'terms'  => (array) $item['terms'],
			'fields' => array(),
		);

		/**
		 * Filters an item before it is stored. Keys may be added; those that are removed come back.
		 *
		 * @param array<string, mixed> $item The Item, with `terms` and `fields` as arrays.
		 * @param WP_Post              $post Its post.
		 */
		$filtered = apply_filters( 'chisel_item', array_replace( $item, $maps ), $post );

		self::check( $filtered, $item );

		// A path that a filter has chosen is no permalink, and so ends in a slash.
		if ( ( $filtered['path'] ?? $item['path'] ) !== $item['path'] ) {
			$filtered['trailingSlash'] = true;
		}

		$item = array_replace( $item, $filtered );

		// Anything else would not encode as a JSON object.
		$is_map = is_array( $item['fields'] ) && ! array_is_list( $item['fields'] );

		return array_replace(
			$item,
			array(
				'id'     => $post->ID,
				'path'   => Paths::clean( $item['path'] ),
				'terms'  => $item['terms'] ?: (object) array(),
				'seo'    => array_replace( BareItem::NO_SEO, $item['seo'] ),
				'fields' => $is_map ? $item['fields'] : (object) $item['fields'],
			)
		);
	}

	/**
	 * @param array<string, mixed> $item As it was before the filter.
	 * @throws InvalidItem When the result is no array, or a key has a wrong type.
	 */
	private static function check( mixed $filtered, array $item ): void {
		if ( ! is_array( $filtered ) ) {
			throw new InvalidItem( 'A chisel_item filter returned ' . get_debug_type( $filtered ) . ', not the item.' );
		}

		unset( $item['id'], $item['fields'] );

		foreach ( array_intersect_key( $filtered, $item ) as $key => $value ) {
			$type    = get_debug_type( $value );
			$allowed = self::TYPES[ $key ] ?? array( get_debug_type( $item[ $key ] ) );

			if ( ! in_array( $type, $allowed, true ) ) {
				throw new InvalidItem( "A chisel_item filter made \"$key\" $type. It must be $allowed[0]." );
			}
		}
	}
}

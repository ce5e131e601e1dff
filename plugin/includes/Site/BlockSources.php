<?php

declare(strict_types=1);

namespace Chisel\Site;

use WP_Block_Type_Registry;

defined( 'ABSPATH' ) || exit;

/**
 * Lists the attributes that blocks keep in their HTML, such as a button's text and URL.
 *
 * PHP never reads those, so the public site takes them from the HTML, as the block editor does.
 */
final class BlockSources {

	private const KEYS = array( 'type', 'source', 'selector', 'attribute', 'query' );

	/**
	 * @return array<string, array<string, mixed>> The definitions of attributes, by block.
	 */
	public static function all(): array {
		$types = WP_Block_Type_Registry::get_instance()->get_all_registered();

		ksort( $types );

		return array_filter( array_map( static fn ( $type ): array => self::sourced( $type->attributes ), $types ) );
	}

	/**
	 * @param mixed $attributes As block.json defines them.
	 * @return array<string, mixed>
	 */
	private static function sourced( mixed $attributes ): array {
		$sourced = array();

		foreach ( (array) $attributes as $name => $definition ) {
			if ( is_array( $definition ) && is_string( $definition['source'] ?? null ) ) {
				$definition['query'] = self::sourced( $definition['query'] ?? null );
				$sourced[ $name ]    = array_filter( array_intersect_key( $definition, array_flip( self::KEYS ) ) );
			}
		}

		return $sourced;
	}
}

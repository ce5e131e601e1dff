<?php

declare(strict_types=1);

namespace Chisel\Items;

use Chisel\Settings\Settings;
use WP_Block;

defined( 'ABSPATH' ) || exit;

/**
 * Marks the blocks whose attributes are published, so that the public site can swap them for components.
 *
 * A marked block is between two HTML comments, and so is each block directly inside it. The attributes are in
 * the closing comment, so a paywall that cuts a block short also cuts them off.
 */
final class BlockMarks {

	/** The key of a parsed block that says how to mark it: `true` with its attributes, `false` without. */
	private const FLAG = 'chiselAttributes';

	/** @var list<string> */
	private readonly array $names;

	public function __construct() {
		$this->names = ( new Settings() )->get( 'block_attributes' );
	}

	/**
	 * Flags a block that is about to render, if it is to be marked.
	 *
	 * @param array<string, mixed> $block  Parsed.
	 * @param mixed                $source The same before any filter.
	 * @param mixed                $parent The `WP_Block` that holds it, if any.
	 * @return array<string, mixed>
	 */
	public function flag( array $block, mixed $source = null, mixed $parent = null ): array {
		$name         = $block['blockName'] ?? null;
		$is_published = in_array( $name, $this->names, true );

		if ( $is_published || ( $name && in_array( $parent->name ?? null, $this->names, true ) ) ) {
			$block[ self::FLAG ] = $is_published;

			// This hook comes after `render_block`, and some of its filters need the HTML to start with a tag.
			add_filter( "render_block_$name", array( self::class, 'mark' ), PHP_INT_MAX, 3 );
		}

		return $block;
	}

	/**
	 * Puts the comments around a flagged block.
	 *
	 * @param mixed                $html     The rendered block.
	 * @param array<string, mixed> $block    Parsed.
	 * @param WP_Block|null        $instance The same with its type.
	 */
	public static function mark( mixed $html, array $block, ?WP_Block $instance = null ): mixed {
		if ( ! isset( $block[ self::FLAG ], $instance ) || ! is_string( $html ) || doing_filter( 'get_the_excerpt' ) ) {
			return $html;
		}

		// A plugin hides a block from visitors by emptying it. A block with nothing to render is only attributes.
		if ( '' === trim( $html ) && ( ! $block[ self::FLAG ] || self::has_output( $instance ) ) ) {
			return $html;
		}

		$data = array(
			'name'       => $block['blockName'],
			'attributes' => (object) $instance->attributes,
		);
		$json = $block[ self::FLAG ] ? ' ' . serialize_block_attributes( $data ) . ' ' : '';

		return "<!--chisel:block-->$html<!--/chisel:block$json-->";
	}

	private static function has_output( WP_Block $block ): bool {
		return $block->block_type?->is_dynamic()
			|| $block->parsed_block['innerBlocks']
			|| '' !== trim( $block->inner_html );
	}
}

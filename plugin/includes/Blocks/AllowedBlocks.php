<?php

declare(strict_types=1);

namespace Chisel\Blocks;

use Chisel\Settings\Settings;
use WP_Block_Editor_Context;
use WP_Block_Type;
use WP_Block_Type_Registry;

defined( 'ABSPATH' ) || exit;

/**
 * Narrows what the post editor inserts. Every block stays registered, so posts that hold others
 * still open, save and render as before.
 */
final class AllowedBlocks {

	public function __construct( private readonly Settings $settings ) {}

	public function register(): void {
		add_filter( 'allowed_block_types_all', $this->narrow( ... ), 20, 2 );
	}

	/**
	 * The blocks that the editor may insert.
	 *
	 * @param mixed                   $allowed True for all, false for none, or another plugin's list.
	 * @param WP_Block_Editor_Context $context Which editor asks. The Site Editor needs its own blocks.
	 */
	private function narrow( mixed $allowed, WP_Block_Editor_Context $context ): mixed {
		$chosen = $this->settings->get( 'allowed_blocks' );

		if ( null === $chosen || false === $allowed || 'core/edit-post' !== $context->name ) {
			return $allowed;
		}

		$parts = array_filter( WP_Block_Type_Registry::get_instance()->get_all_registered(), $this->is_part( ... ) );
		$names = array_unique( array( ...$chosen, ...array_keys( $parts ) ) );

		return array_values( is_array( $allowed ) ? array_intersect( $names, $allowed ) : $names );
	}

	/**
	 * Whether a block exists only inside another, as a list's items do. Without those, a list
	 * could not be edited.
	 */
	private function is_part( WP_Block_Type $block ): bool {
		if ( $block->ancestor ) {
			return true;
		}

		// The parent `core/post-content` stands for the top level of a post.
		return $block->parent && ! in_array( 'core/post-content', (array) $block->parent, true );
	}
}

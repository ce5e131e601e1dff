<?php
/**
 * Registers the blocks.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Blocks;

use Chisel\Editor\Scripts;

use const Chisel\FILE;

/**
 * Callout, Table of contents, and the language picker on the Code block.
 */
final class Blocks {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly TableOfContents $contents,
	) {}

	public function register(): void {
		add_action( 'init', $this->add_blocks( ... ) );
		add_action( 'enqueue_block_editor_assets', fn () => $this->scripts->enqueue( 'code' ) );
	}

	/**
	 * Registers each block that has been built.
	 */
	private function add_blocks(): void {
		$plugin = dirname( FILE );
		$blocks = array(
			'callout'           => array(),
			'table-of-contents' => array( 'render_callback' => $this->contents->render( ... ) ),
		);

		foreach ( $blocks as $name => $args ) {
			$folder = "$plugin/build/blocks/$name";
			$block  = is_file( "$folder/block.json" ) ? register_block_type( $folder, $args ) : false;

			foreach ( $block ? $block->editor_script_handles : array() as $handle ) {
				wp_set_script_translations( $handle, 'chisel', "$plugin/languages" );
			}
		}
	}
}

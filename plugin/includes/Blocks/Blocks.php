<?php

declare(strict_types=1);

namespace Chisel\Blocks;

use Chisel\Support\Scripts;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Registers Callout and Table of contents, and adds the language picker to the Code block.
 */
final class Blocks {

	public function __construct(
		private readonly Scripts $scripts,
		private readonly TableOfContents $contents,
	) {}

	public function register(): void {
		add_action( 'init', $this->add_blocks( ... ) );
		add_action( 'enqueue_block_editor_assets', $this->enqueue( ... ) );
	}

	/**
	 * Registers each block that has been built.
	 */
	private function add_blocks(): void {
		$blocks = array(
			'callout'           => array(),
			'table-of-contents' => array( 'render_callback' => $this->contents->render( ... ) ),
		);

		foreach ( $blocks as $name => $args ) {
			$metadata = dirname( FILE ) . "/build/blocks/$name/block.json";

			if ( is_file( $metadata ) ) {
				register_block_type( $metadata, $args );
			}
		}
	}

	/**
	 * Loads the blocks' scripts in the editor. An `editorScript` in block.json would do that too, but
	 * would make every request set up all of WordPress's scripts.
	 */
	private function enqueue(): void {
		foreach ( array( 'callout', 'code', 'table-of-contents' ) as $name ) {
			$this->scripts->enqueue( "blocks/$name/index" );
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Enqueues an entry of `webpack.config.cjs`, with its styles, translations and data.
 */
final class Scripts {

	/**
	 * Enqueues an entry, its styles and its translations, under the handle `chisel-<entry>`.
	 *
	 * Does nothing in a checkout that has not been built.
	 *
	 * @param string               $entry The entry's name.
	 * @param array<string, mixed> $data  What the script finds in `window.chisel.<entry>`.
	 */
	public function enqueue( string $entry, array $data = array() ): void {
		$folder = dirname( FILE );

		if ( ! is_file( "$folder/build/$entry.asset.php" ) ) {
			return;
		}

		$asset  = require "$folder/build/$entry.asset.php";
		$handle = 'chisel-' . strtr( $entry, '/', '-' );

		wp_enqueue_script(
			$handle,
			plugins_url( "build/$entry.js", FILE ),
			$asset['dependencies'],
			$asset['version'],
			true
		);
		wp_set_script_translations( $handle, 'chisel', "$folder/languages" );

		// Unlike wp_localize_script(), this keeps booleans and numbers as they are.
		$json = wp_json_encode( array( $entry => (object) $data ), JSON_HEX_TAG | JSON_UNESCAPED_SLASHES );
		wp_add_inline_script( $handle, "window.chisel = { ...window.chisel, ...$json };", 'before' );

		$dependencies = array_intersect( $asset['dependencies'], array( 'wp-components' ) );

		// @wordpress/scripts puts stylesheets that are named `style` in a file of their own.
		foreach ( array( $entry, "style-$entry" ) as $name ) {
			$file = "$folder/build/$name.css";

			if ( is_file( $file ) ) {
				wp_enqueue_style(
					"chisel-$name",
					plugins_url( "build/$name.css", FILE ),
					$dependencies,
					(string) filemtime( $file )
				);
				wp_style_add_data( "chisel-$name", 'rtl', 'replace' );
			}
		}
	}
}

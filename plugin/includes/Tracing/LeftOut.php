<?php

declare(strict_types=1);

namespace Chisel\Tracing;

defined( 'ABSPATH' ) || exit;

/**
 * Says which of the plugins' shortcodes and blocks a render does not run.
 */
enum LeftOut {

	case None;

	/** Those that wrap no content. They cannot hide any of the post's text, as a paywall does. */
	case Empty;

	case All;

	/**
	 * @param string $content What the shortcode or block wraps.
	 */
	public function covers( string $content ): bool {
		return self::All === $this || ( self::Empty === $this && '' === trim( $content ) );
	}
}

<?php
/**
 * Rendered content, with what it needs.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

/**
 * An item's `content`, `css` and `blocks`.
 */
final class Markup {

	/**
	 * @param string       $html   The content.
	 * @param string       $css    The rules that WordPress generated for it.
	 * @param list<string> $blocks The names of its blocks.
	 */
	public function __construct(
		public readonly string $html = '',
		public readonly string $css = '',
		public readonly array $blocks = array()
	) {}
}

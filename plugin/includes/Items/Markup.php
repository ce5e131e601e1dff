<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Holds an item's rendered `content`, with its `css` and the names of its `blocks`.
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

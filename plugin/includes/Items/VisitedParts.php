<?php

declare(strict_types=1);

namespace Chisel\Items;

defined( 'ABSPATH' ) || exit;

/**
 * Holds the parts of an Item that a visit reads from WordPress's page.
 */
final class VisitedParts {

	/**
	 * @param Markup               $content  What `the_content` gave on the page.
	 * @param array<string, mixed> $keys     Further keys of the Item, such as `seo` and `stylesheets`.
	 * @param ShownComments|null   $comments Null when the page tells nothing of them.
	 */
	public function __construct(
		public readonly Markup $content,
		public readonly array $keys,
		public readonly ?ShownComments $comments = null,
	) {}
}

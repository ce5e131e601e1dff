<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Results\Result;
use Chisel\Revisions\Row;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what rendering one row came to.
 */
final class RenderedRow {

	/**
	 * @param Row                   $row          As it was before rendering.
	 * @param string                $json         Its JSON, or one of `ItemTable`'s constants.
	 * @param Result                $result       What there is to tell of it.
	 * @param Result                $last_result  The result that is stored.
	 * @param list<string>|null     $dependencies What it read. Null keeps those that the row has.
	 * @param string                $post_digest  Of the post that it was rendered from.
	 * @param array<string, string> $stylesheets  The CSS that an item names, by hash.
	 * @param list<int>|null        $archives     For the site, the archives whose heads are to be visited.
	 */
	public function __construct(
		public readonly Row $row,
		public readonly string $json,
		public readonly Result $result,
		public readonly Result $last_result,
		public readonly ?array $dependencies,
		public readonly string $post_digest,
		public readonly array $stylesheets,
		public readonly ?array $archives,
	) {}

	public function has_new_result(): bool {
		// phpcs:ignore WordPress.PHP.StrictComparisons -- Compares the values in two objects.
		return $this->result != $this->last_result;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

defined( 'ABSPATH' ) || exit;

/**
 * Holds a row of the items table, without its JSON.
 *
 * `bytes` is the size of the stored JSON, and 0 until the item has been rendered. `post_digest` is
 * that of the post that the JSON was rendered from.
 */
final class Row {

	public function __construct(
		public readonly int $id,
		public readonly int $revision,
		public readonly bool $removed = false,
		public readonly int $bytes = 0,
		public readonly string $post_digest = ''
	) {}
}

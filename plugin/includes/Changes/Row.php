<?php
/**
 * A row of the items table, without its JSON.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Changes;

/**
 * `bytes` is the size of the stored JSON, and 0 until the item has been rendered.
 */
final class Row {

	public function __construct(
		public readonly int $id,
		public readonly int $revision,
		public readonly bool $removed = false,
		public readonly int $bytes = 0
	) {}
}

<?php

declare(strict_types=1);

namespace Chisel\Preview;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what a preview token allows: seeing one item, by leave of a user who can edit it.
 */
final class Grant {

	/**
	 * Holds the terms of the grant.
	 *
	 * @param int  $user       Who gave it.
	 * @param int  $expires    When it ends, in Unix time.
	 * @param bool $with_edits Whether it shows that user's unsaved edits.
	 */
	public function __construct(
		public readonly int $item,
		public readonly int $user,
		public readonly int $expires,
		public readonly bool $with_edits,
	) {}
}

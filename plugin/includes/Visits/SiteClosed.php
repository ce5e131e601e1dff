<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Exception;

defined( 'ABSPATH' ) || exit;

/**
 * Ends a read while WordPress turns all visitors away and no administrator has said to publish anyway.
 */
final class SiteClosed extends Exception {

	public static function message(): string {
		return __(
			'WordPress turns all visitors away, so Chisel cannot tell what is public, and leaves the site as it is. An administrator can choose to publish anyway, on the Chisel screen.',
			'chisel'
		);
	}
}

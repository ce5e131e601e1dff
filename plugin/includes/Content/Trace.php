<?php

declare(strict_types=1);

namespace Chisel\Content;

defined( 'ABSPATH' ) || exit;

\Chisel\Support\Owner::Chisel->unhook();

/**
 * Stands in for a class of 0.1.0 while that version is being replaced. See `Changes/Pending.php`.
 */
final class Trace {

	public static function is_setting(): bool {
		return false;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

/**
 * Writes to PHP's error log, for details that a public reply must not hold.
 */
final class ErrorLog {

	public static function write( string $message ): void {
		error_log( $message ); // phpcs:ignore WordPress.PHP.DevelopmentFunctions
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

defined( 'ABSPATH' ) || exit;

/**
 * Watches and frees the memory of a long request.
 *
 * WordPress keeps every post that it has loaded until the request ends.
 */
final class Memory {

	/**
	 * Empties the request's own cache. A persistent cache keeps what it holds.
	 */
	public static function release(): void {
		if ( wp_cache_supports( 'flush_runtime' ) ) {
			wp_cache_flush_runtime();
		}
	}

	/**
	 * Whether so much is in use that no more work should be taken on.
	 */
	public static function is_low(): bool {
		$limit = self::limit();

		return $limit > 0 && memory_get_usage() > 0.7 * $limit;
	}

	/**
	 * Makes room to finish a request that has run out.
	 */
	public static function extend(): void {
		if ( self::limit() > 0 && function_exists( 'ini_set' ) ) {
			// phpcs:ignore WordPress.PHP.IniSet
			ini_set( 'memory_limit', (string) ( self::limit() + 48 * MB_IN_BYTES ) );
		}
	}

	private static function limit(): int {
		return wp_convert_hr_to_bytes( (string) ini_get( 'memory_limit' ) );
	}
}

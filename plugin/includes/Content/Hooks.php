<?php
/**
 * Filters that hold for one call.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

/**
 * Adds filters, runs some work, and removes them again, also when it throws.
 */
final class Hooks {

	/**
	 * @template T
	 * @param array<string, callable> $filters By hook. Each runs last, and gets all the arguments.
	 * @param callable(): T           $work    What they hold for.
	 * @return T
	 */
	public static function during( array $filters, callable $work ): mixed {
		foreach ( $filters as $hook => $filter ) {
			add_filter( $hook, $filter, PHP_INT_MAX, 10 );
		}

		try {
			return $work();
		} finally {
			foreach ( $filters as $hook => $filter ) {
				remove_filter( $hook, $filter, PHP_INT_MAX );
			}
		}
	}
}

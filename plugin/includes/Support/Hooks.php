<?php

declare(strict_types=1);

namespace Chisel\Support;

use Closure;
use ReflectionFunction;

defined( 'ABSPATH' ) || exit;

/**
 * Adds filters that hold for one call, and looks inside hooked closures.
 */
final class Hooks {

	/**
	 * Adds filters, runs some work, and removes them again, also when it throws.
	 *
	 * @template T
	 * @param array<string, callable> $filters By hook. Each runs last, and gets all the arguments.
	 * @param callable(): T           $work    What they hold for.
	 * @return T
	 */
	public static function during( array $filters, callable $work ): mixed {
		$remove = self::add( $filters );

		try {
			return $work();
		} finally {
			$remove();
		}
	}

	/**
	 * Adds filters, for work that begins in one hook and ends in another.
	 *
	 * @param array<string, callable> $filters By hook. Each runs last, and gets all the arguments.
	 * @return Closure(): void Removes them again.
	 */
	public static function add( array $filters ): Closure {
		foreach ( $filters as $hook => $filter ) {
			add_filter( $hook, $filter, PHP_INT_MAX, 10 );
		}

		return static function () use ( $filters ): void {
			foreach ( $filters as $hook => $filter ) {
				remove_filter( $hook, $filter, PHP_INT_MAX );
			}
		};
	}

	/**
	 * The closures on a hook, each with the variables that it holds.
	 *
	 * @return list<array{Closure, array<string, mixed>}>
	 */
	public static function closures( string $hook ): array {
		global $wp_filter;

		$closures = array();

		foreach ( $wp_filter[ $hook ]->callbacks ?? array() as $of_priority ) {
			foreach ( array_column( $of_priority, 'function' ) as $callback ) {
				if ( $callback instanceof Closure ) {
					$closures[] = array( $callback, ( new ReflectionFunction( $callback ) )->getStaticVariables() );
				}
			}
		}

		return $closures;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Closure;

defined( 'ABSPATH' ) || exit;

/**
 * Records the posts that are read with `get_post()`, such as a table or a form behind a shortcode.
 *
 * That function has no hook, but it always asks the object cache first. So while other people's code
 * renders, this object stands in for the cache, and passes every call on to it.
 */
final class PostReads {

	// The names of these members must not hide those of the cache.
	private function __construct( private readonly object $chisel_cache, private readonly Trace $chisel_trace ) {}

	/**
	 * @return Closure(): void Ends the recording.
	 */
	public static function record( Trace $trace ): Closure {
		global $wp_object_cache;

		$cache    = $wp_object_cache;
		$stand_in = is_object( $cache ) && ! $cache instanceof self ? new self( $cache, $trace ) : $cache;

		// phpcs:disable WordPress.WP.GlobalVariablesOverride -- The cache is put back.
		$wp_object_cache = $stand_in;

		return static function () use ( $cache, $stand_in ): void {
			if ( $stand_in === $GLOBALS['wp_object_cache'] ) {
				$GLOBALS['wp_object_cache'] = $cache;
			}
		};
		// phpcs:enable
	}

	public function get(
		mixed $key,
		mixed $group = 'default',
		mixed $force = false,
		mixed &$found = null,
		mixed ...$more,
	): mixed {
		if ( 'posts' === $group && is_numeric( $key ) ) {
			$this->chisel_trace->add( Dependency::post( (int) $key ) );
		}

		// @phpstan-ignore method.notFound (A drop-in's class is its own.)
		return $this->chisel_cache->get( $key, $group, $force, $found, ...$more );
	}

	/**
	 * @param array<mixed> $arguments As they were given.
	 */
	public function __call( string $method, array $arguments ): mixed {
		return $this->chisel_cache->$method( ...$arguments );
	}

	public function __get( string $name ): mixed {
		return $this->chisel_cache->$name;
	}

	public function __set( string $name, mixed $value ): void {
		$this->chisel_cache->$name = $value;
	}

	public function __isset( string $name ): bool {
		return isset( $this->chisel_cache->$name );
	}
}

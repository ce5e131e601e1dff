<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Visits\Visit;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps page caches from answering a visit, and from storing its page. Many ignore `DONOTCACHEPAGE`.
 *
 * Gates must see a visitor's GET, and no cache touches a POST. So a visit is a POST while plugins load, which is
 * when most caches decide, and again when the page leaves. A cache that decides in between shows itself by
 * answering, or by opening an output buffer. The visit then stops before there is a page, having met every gate
 * as a GET. It is made again, and stays a POST until its template loads.
 */
final class PageCaches {

	/** Matches what only a page that WordPress has made holds: its link to the REST API, or its body's classes. */
	private const MADE_BY_WORDPRESS = '#https://api\.w\.org/|<body\b[^>]*\b(postid-\d+|page-id-\d+|home|archive)\b#i';

	/** The level of the output buffer that holds the page. Other code's buffers are above it. */
	private int $level = 0;

	private bool $has_stopped = false;

	public function __construct( private readonly Visit $visit ) {}

	/**
	 * Call this once the visit's own output buffer is open.
	 */
	public function register(): void {
		$this->level = ob_get_level();

		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		self::show_post();

		if ( $this->visit->stays_post ) {
			add_filter( 'template_include', self::show_get( ... ), PHP_INT_MIN );

			return;
		}

		add_action( 'setup_theme', self::show_get( ... ), PHP_INT_MIN );
		add_filter( 'template_include', $this->stop_at_buffer( ... ), PHP_INT_MIN );
	}

	/**
	 * Lets other code see the request as the POST that it is.
	 */
	public static function show_post(): void {
		$_SERVER['REQUEST_METHOD'] = 'POST';
	}

	/**
	 * Whether the visit has stopped, because a cache may be waiting for its page.
	 */
	public function has_stopped(): bool {
		return $this->has_stopped;
	}

	/**
	 * Whether a page was made by WordPress, but not in this request.
	 */
	public static function is_copy( string $page ): bool {
		return ! did_action( 'wp_head' )
			&& ! did_filter( 'template_include' )
			&& preg_match( self::MADE_BY_WORDPRESS, $page );
	}

	private static function show_get( mixed $passed_on = null ): mixed {
		$_SERVER['REQUEST_METHOD'] = 'GET';

		return $passed_on;
	}

	private function stop_at_buffer( mixed $passed_on ): mixed {
		foreach ( array_slice( ob_get_status( true ), $this->level ) as $buffer ) {
			// Only a buffer with a callback can see the page, and PHP gives those the type 1.
			if ( 1 === $buffer['type'] ) {
				$this->has_stopped = true;
				exit;
			}
		}

		return $passed_on;
	}
}

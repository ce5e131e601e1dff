<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Items\ItemCaches;
use Chisel\Items\ItemRenderer;
use Chisel\Results\Failure;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;
use Chisel\Support\FailedQueries;
use Chisel\Support\MissingCode;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Visits\Visit;
use Throwable;

use const Chisel\VERSION;

defined( 'ABSPATH' ) || exit;

/**
 * Answers a visit. The theme and every plugin run as for any visitor, and the reply is a record of the page.
 *
 * The record goes back to the request that asked, which stores it. This request stores nothing.
 */
final class VisitResponder {

	/** Filters with which view counters let a request go uncounted: those of WP-PostViews and Post Views Counter. */
	private const COUNTERS = array( 'postviews_should_count', 'wp_postviews_should_count', 'pvc_count_visit' );

	/** The networks that are reserved for examples, and so are nobody's. */
	private const NETWORKS = array( '192.0.2', '198.51.100', '203.0.113' );

	private const FATAL = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR;

	private readonly PageReader $page;

	private readonly PageCaches $caches;

	private readonly FailedQueries $queries;

	/** The level of the output buffer that holds the page. */
	private int $level = 0;

	/** What the page printed, as it would have left WordPress. */
	private string $sent = '';

	/** The status that the page meant when it called `wp_die()`. */
	private ?int $died_with = null;

	public function __construct(
		private readonly Visit $visit,
		private readonly AnonymousRequest $anonymous,
		ItemRenderer $items
	) {
		$this->page    = new PageReader( $visit, $items );
		$this->caches  = new PageCaches( $visit );
		$this->queries = new FailedQueries();
	}

	/**
	 * Call this as the plugin loads, before other plugins have looked at the request.
	 */
	public function register(): void {
		Database::use_primary();

		$this->queries->watch();
		$this->become_visitor();
		$this->page->register();

		ob_start( $this->keep_output( ... ) );

		$this->level = ob_get_level();

		$this->caches->register();

		add_filter( 'wp_die_handler', $this->note_death( ... ), PHP_INT_MAX );
		add_action( 'shutdown', $this->reply( ... ), PHP_INT_MIN );
	}

	private function become_visitor(): void {
		$this->anonymous->begin( $this->visit->url );

		$_SERVER['REMOTE_ADDR'] = $this->outside_address();

		// Counters and analytics pass over a request that is only fetched in advance.
		$_SERVER['HTTP_USER_AGENT']  = 'Mozilla/5.0 (compatible; Chisel/' . VERSION . ')';
		$_SERVER['HTTP_ACCEPT']      = 'text/html';
		$_SERVER['HTTP_SEC_PURPOSE'] = 'prefetch';
		$_SERVER['HTTP_PURPOSE']     = 'prefetch';
		$_SERVER['HTTP_DNT']         = '1';

		foreach ( self::COUNTERS as $filter ) {
			add_filter( $filter, '__return_false', PHP_INT_MAX );
		}

		add_filter( 'determine_current_user', '__return_zero', PHP_INT_MAX );
		remove_action( 'template_redirect', 'redirect_canonical' );
		remove_action( 'template_redirect', 'wp_old_slug_redirect' );
		remove_action( 'init', 'wp_cron' );
	}

	/**
	 * Gives each item a visitor of its own, so that a sync does not use up the rate limit of a single one.
	 */
	private function outside_address(): string {
		$number = $this->visit->item ?: random_int( 0, 3 * 254 );

		return self::NETWORKS[ $number % 3 ] . '.' . ( 1 + intdiv( $number, 3 ) % 254 );
	}

	/**
	 * Takes the page in, and lets none of it out.
	 */
	private function keep_output( string $output, int $phase ): string {
		if ( ! ( $phase & PHP_OUTPUT_HANDLER_CLEAN ) ) {
			$this->sent .= $output;
		}

		return '';
	}

	/**
	 * Notes a call of `wp_die()`. Its status is 500 by default, but a gate that calls it means a refusal.
	 */
	private function note_death( callable $handler ): callable {
		return function ( mixed $message, mixed $title = '', mixed $args = array() ) use ( $handler ): void {
			$this->died_with = (int) ( $args['response'] ?? ( empty( $GLOBALS['wpdb']->error ) ? 403 : 500 ) );

			$handler( $message, $title, $args );
		};
	}

	private function reply(): void {
		$is_fatal = (bool) ( ( error_get_last()['type'] ?? 0 ) & self::FATAL );

		PageCaches::show_post();

		for ( $open = ob_get_level(); $open >= $this->level; $open-- ) {
			ob_end_flush();
		}

		$record = array(
			'status'      => $this->died_with ?? (int) http_response_code(),
			'location'    => self::header( 'Location' ),
			'retry_after' => self::header( 'Retry-After' ),
		);

		if ( $this->caches->has_stopped() ) {
			$this->send( $record + array( 'needs_post' => true ) );

			return;
		}

		// Reading the page runs plugins' code once more, which may print.
		ob_start();

		try {
			$record += $this->page->read( $this->sent, ! $is_fatal && $record['status'] < 300 );
		} catch ( Throwable $error ) {
			ErrorLog::write( "Chisel could not read {$this->visit->url}: $error" );

			$is_fatal = true;
		}

		if ( $is_fatal ) {
			$record['failure'] = Failure::FATAL;
		}

		if ( MissingCode::names() ) {
			$record['failure'] = Failure::MISSING_CODE;
		}

		$failed_query = $this->queries->take();

		if ( null !== $failed_query ) {
			ErrorLog::write( "Chisel, {$this->visit->url}: $failed_query" );
			ItemCaches::forget( array( $this->visit->item ) );

			$record['failure'] = Failure::DATABASE;
		}

		$this->send( $record );
	}

	/**
	 * Gives the value of a header that the page has set; '' when it has not.
	 */
	private static function header( string $name ): string {
		$values = preg_filter( "/^$name:\\s*/i", '', headers_list() );

		return (string) end( $values );
	}

	/**
	 * @param array<string, mixed> $record What the visit found.
	 */
	private function send( array $record ): void {
		for ( $open = ob_get_level(); $open > 0; $open-- ) {
			@ob_end_clean(); // phpcs:ignore WordPress.PHP.NoSilencedErrors -- PHP's own compression cannot be ended.
		}

		if ( ! headers_sent() ) {
			header_remove();
			status_header( 200 );
			nocache_headers();
			header( 'Content-Type: text/plain' );
		}

		echo $this->visit->to_reply( $record ); // phpcs:ignore WordPress.Security.EscapeOutput -- Base64.
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Support;

use Closure;

defined( 'ABSPATH' ) || exit;

/**
 * Notices that a query of WordPress or a plugin has failed.
 *
 * WordPress takes a failed query for one with no rows. A post then seems deleted, or a paywall off,
 * and nothing that was rendered from such an answer may be stored.
 */
final class FailedQueries {

	private const NO_TABLE = '/doesn\'t exist|no such table/i';

	/** The errors of a query that can never work. */
	private const WRONG_QUERY = '/doesn\'t exist|no such (table|column)|Unknown column|SQL syntax|ambiguous|sql_mode/i';

	/** The filters that make an item. In them, any error counts. */
	private const ITEM_FILTERS = array( 'the_content', 'chisel_item', 'chisel_shows_item' );

	/** How many of the request's errors have been looked at. */
	private int $errors_seen = 0;

	/** The query that is running, as it was before any filter. */
	private string $query = '';

	/** Whether that query runs in one of `ITEM_FILTERS`. */
	private bool $is_for_item = false;

	private ?string $failure = null;

	/**
	 * Begins to watch. An error that the request has had so far in WordPress's own tables counts too.
	 *
	 * @return Closure(): void Ends that.
	 */
	public function watch(): Closure {
		$before = $this->note_query( ... );
		$unhook = Hooks::add( array( 'query' => $this->note_dropped( ... ) ) );

		add_filter( 'query', $before, PHP_INT_MIN );

		return function () use ( $before, $unhook ): void {
			remove_filter( 'query', $before, PHP_INT_MIN );
			$unhook();

			$this->query = '';
		};
	}

	/**
	 * Gives the first failure since the last call, for the log; null when there was none.
	 *
	 * @phpstan-impure
	 */
	public function take(): ?string {
		$this->read_errors();

		$failure       = $this->failure;
		$this->failure = null;

		return $failure;
	}

	private function note_query( mixed $query ): mixed {
		$this->read_errors();

		$this->query       = (string) $query;
		$this->is_for_item = (bool) array_intersect( $GLOBALS['wp_current_filter'], self::ITEM_FILTERS );

		return $query;
	}

	/**
	 * Notes a query that a filter has emptied, as hosts do with those that they find too long.
	 */
	private function note_dropped( mixed $query ): mixed {
		if ( ! $query && self::is_read( $this->query ) && self::is_core_lookup( $this->query ) ) {
			$this->failure ??= 'A filter dropped the query ' . substr( $this->query, 0, 200 );
		}

		return $query;
	}

	private function read_errors(): void {
		// `$wpdb` lists every error here, also while errors are suppressed.
		$errors = (array) ( $GLOBALS['EZSQL_ERROR'] ?? array() );

		foreach ( array_slice( $errors, $this->errors_seen ) as $error ) {
			$query = $this->query ?: (string) $error['query'];

			if ( self::is_read( $query ) && $this->counts( (string) $error['query'], (string) $error['error_str'] ) ) {
				$this->failure ??= "{$error['error_str']}, in the query " . substr( $query, 0, 200 );
			}
		}

		$this->errors_seen = count( $errors );
	}

	/**
	 * Whether an error may have spoilt an item. Outside the item, a plugin's query that can never work is let
	 * pass: it fails on every page, for good, and visitors see those pages all the same.
	 *
	 * @param string $sent The query as the database got it.
	 */
	private function counts( string $sent, string $message ): bool {
		global $wpdb;

		$can_work = ! preg_match( self::WRONG_QUERY, $message );

		if ( '' === $this->query ) {
			return $can_work && self::is_core_lookup( $sent );
		}

		if ( $can_work || $this->is_for_item ) {
			return true;
		}

		// A lookup that was right as it was written has lost its table, or been spoilt on its way.
		return self::is_core_lookup( $this->query )
			&& ( preg_match( self::NO_TABLE, $message ) || $sent !== $wpdb->remove_placeholder_escape( $this->query ) );
	}

	private static function is_read( string $query ): bool {
		return (bool) preg_match( '/^[\s(]*(SELECT(?!\s+@@)|WITH)\b/i', $query );
	}

	/**
	 * Whether a query reads WordPress's own tables, and no other.
	 */
	private static function is_core_lookup( string $query ): bool {
		global $wpdb;

		preg_match_all( '/\b(?:FROM|JOIN)\s+`?(\w+)/i', $query, $tables );

		return $tables[1] && ! array_diff( $tables[1], $wpdb->tables() );
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Tracing\Trace;
use Chisel\Visits\RateLimit;
use Chisel\Visits\Visit;
use Chisel\Visits\VisitLock;
use Chisel\Visits\Visits;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Visits a few rows' pages, and stores what each visit met.
 */
final class VisitedRows {

	/** Seconds that a read waits while another request makes visits. Those visits may need this read's worker. */
	private const PATIENCE = 0.25;

	private int $wait = 0;

	public function __construct(
		private readonly Visits $visits,
		private readonly VisitLock $lock,
		private readonly VisitResults $results
	) {}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID: each row, what it stands for, and its trace.
	 * @return array<int, RenderFailed|null> The rows that the caller is to finish, by ID: with why the visit failed,
	 *                                       or with null for a direct render.
	 */
	public function render( array $pages, RenderBuffer $buffer ): array {
		$left = array();

		$visit = function () use ( $pages, $buffer, &$left ): void {
			$left = $this->visit( self::without_rendered( $pages, $buffer ), $buffer );

			$buffer->save();
		};

		$this->wait = 0;

		if ( ! $this->lock->run( self::PATIENCE, $visit ) && self::without_rendered( $pages, $buffer ) ) {
			$this->wait = 1;
		}

		return $left;
	}

	/**
	 * Gives the seconds to wait if the last call left rows out, for the lock or for a rate limit; else 0.
	 */
	public function wait(): int {
		return $this->wait;
	}

	/**
	 * Passes on the rows that another request has rendered meanwhile, and gives the rest.
	 *
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 * @return array<int, array{Row, WP_Post|Archive, Trace}>
	 */
	private static function without_rendered( array $pages, RenderBuffer $buffer ): array {
		$json = $buffer->is_check ? array() : ItemTable::json( array_keys( $pages ) );

		$buffer->pass_on( $json );

		return array_diff_key( $pages, $json );
	}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 * @return array<int, RenderFailed|null> The rows that are not done.
	 */
	private function visit( array $pages, RenderBuffer $buffer ): array {
		$visits  = array_map( static fn ( array $page ): Visit => self::visit_to( $page[1] ), $pages );
		$replies = $visits ? $this->visits->make( $visits ) : array();
		$left    = array();

		if ( null !== $replies && count( $replies ) < count( $pages ) ) {
			$this->wait = max( 1, RateLimit::wait() );
			$pages      = array_intersect_key( $pages, $replies );
		}

		// Another request may have stored newer results while this one waited for the lock.
		$buffer->refresh( array_keys( $pages ) );

		foreach ( $pages as $id => list( $row, $subject, $trace ) ) {
			$reply = $replies[ $id ] ?? null;

			$trace->add( ...$reply->record['dependencies'] ?? array() );

			try {
				if ( $subject instanceof Archive ) {
					$this->results->add_archive( $row, $subject, $reply, $trace, $buffer );
				} elseif ( ! $this->results->add_item( $row, $subject, $reply, $trace, $buffer ) ) {
					$left[ $id ] = null;
				}
			} catch ( RenderFailed $error ) {
				$left[ $id ] = $error;
			}
		}

		return $left;
	}

	private static function visit_to( WP_Post|Archive $subject ): Visit {
		return $subject instanceof Archive ? new Visit( $subject->url ) : Visit::of( $subject );
	}
}

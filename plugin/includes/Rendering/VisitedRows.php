<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\BareItem;
use Chisel\Results\Failure;
use Chisel\Results\Result;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Support\Text;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;
use Chisel\Visits\Visit;
use Chisel\Visits\VisitLock;
use Chisel\Visits\VisitReply;
use Chisel\Visits\Visits;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Visits a few rows' pages, and stores what each visit met.
 */
final class VisitedRows {

	/** Seconds that a read waits while another request makes visits. Those visits may need this read's worker. */
	private const PATIENCE = 0.25;

	public function __construct(
		private readonly Visits $visits,
		private readonly VisitLock $lock,
		private readonly Paths $paths
	) {}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID: each row, what it stands for, and its trace.
	 * @return array<int, RenderFailed|null>|null The rows that are not done, by ID: with why the visit failed, or with
	 *                                            null for a direct render. Null when another request is making visits.
	 */
	public function render( array $pages, RenderBuffer $buffer ): ?array {
		$left  = array();
		$visit = function () use ( $pages, $buffer, &$left ): void {
			$left = $this->visit( self::take_unrendered( $pages, $buffer ), $buffer );

			$buffer->save();
		};

		return $this->lock->run( self::PATIENCE, $visit ) || ! self::take_unrendered( $pages, $buffer ) ? $left : null;
	}

	/**
	 * Passes on the rows that another request has rendered meanwhile, and gives the rest.
	 *
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 * @return array<int, array{Row, WP_Post|Archive, Trace}>
	 */
	private static function take_unrendered( array $pages, RenderBuffer $buffer ): array {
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

		// Another request may have stored newer results while this one waited for the lock.
		$buffer->refresh( array_keys( $pages ) );

		foreach ( $pages as $id => list( $row, $subject, $trace ) ) {
			$reply = $replies[ $id ] ?? null;

			$trace->add( ...$reply->record['dependencies'] ?? array() );

			try {
				if ( $reply && '' !== $reply->failure() ) {
					$item        = Failure::INVALID === $reply->failure() ? $reply->record['item'] ?? null : null;
					$left[ $id ] = new RenderFailed(
						$reply->failure(),
						"It visited {$visits[$id]->url}.",
						$item['content'] ?? null
					);
				} elseif ( $subject instanceof Archive ) {
					$this->add_archive( $row, $subject, $reply, $trace, $buffer );
				} elseif ( ! $this->add_item( $row, $subject, $reply, $trace, $buffer ) ) {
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

	/**
	 * @param VisitReply|null $reply Null when visits can tell nothing.
	 * @return bool False when the item must be rendered directly.
	 */
	private function add_item( Row $row, WP_Post $post, ?VisitReply $reply, Trace $trace, RenderBuffer $buffer ): bool {
		$last = $buffer->last_result( $row->id );

		if ( ! $reply && $last->is_turned_away() ) {
			// A direct render cannot see the gate that the last visit met, so the gate is taken to stand.
			$buffer->add( $row, ItemTable::NO_PAGE, null, $last->without_failure() );
		} elseif ( ! $reply || $this->visits->leads_to_public_site( $reply, $this->paths->of( $post ) ) ) {
			return false;
		} elseif ( $reply->is_shown() && isset( $reply->record['item'] ) ) {
			$buffer->add_item( $row, $reply->record['item'], $trace, (array) $reply->record['stylesheets'] );
		} elseif (
			'' !== $reply->location
			&& ! empty( get_post_type_object( $post->post_type )->exclude_from_search )
		) {
			// A page builder's templates are public in name only. A redirect would give their names away.
			$buffer->add( $row, ItemTable::NO_PAGE, $trace, Result::withheld( 'no_page' ) );
		} else {
			$buffer->add( $row, ItemTable::NO_PAGE, $trace, $reply->result() );
		}

		return true;
	}

	/**
	 * @param VisitReply|null $reply Null when visits can tell nothing. The archive then keeps the head that it has.
	 */
	private function add_archive(
		Row $row,
		Archive $archive,
		?VisitReply $reply,
		Trace $trace,
		RenderBuffer $buffer,
	): void {
		if ( ! $reply ) {
			$buffer->add( $row, FailedRows::last_json( $row ), null );

			return;
		}

		// Without a record, the web server has answered, as it does when its rewrite rules are missing.
		$is_refused = $reply->record && $reply->status >= 300
			&& ! $this->visits->leads_to_public_site( $reply, $archive->path );
		$json       = $archive->describe( $reply->record['seo'] ?? BareItem::NO_SEO, $is_refused ? $reply->status : 0 );

		$trace->add( ...$archive->dependencies );
		$buffer->add( $row, null === $json ? ItemTable::NO_PAGE : Text::json( $json ), $trace );
	}
}

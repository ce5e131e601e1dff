<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Items\BareItem;
use Chisel\Items\ItemRenderer;
use Chisel\Render\Trace;
use Chisel\Results\Result;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Support\ErrorLog;
use Chisel\Support\Text;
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
		private readonly DirectRows $direct,
		private readonly ItemRenderer $items,
		private readonly Paths $paths
	) {}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID: each row, what it stands for, and its trace.
	 * @return bool False when another request is making visits, so that this one should end.
	 */
	public function render( array $pages, JsonWriter $writer ): bool {
		$visit = function () use ( $pages, $writer ): void {
			$this->visit( self::take_unrendered( $pages, $writer ), $writer );
			$writer->save();
		};

		return $this->lock->run( self::PATIENCE, $visit ) || ! self::take_unrendered( $pages, $writer );
	}

	/**
	 * Passes on the rows that another request has rendered meanwhile, and gives the rest.
	 *
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 * @return array<int, array{Row, WP_Post|Archive, Trace}>
	 */
	private static function take_unrendered( array $pages, JsonWriter $writer ): array {
		$json = ItemTable::json( array_keys( $pages ) );

		$writer->pass_on( $json );

		return array_diff_key( $pages, $json );
	}

	/**
	 * @param array<int, array{Row, WP_Post|Archive, Trace}> $pages By ID.
	 */
	private function visit( array $pages, JsonWriter $writer ): void {
		$visits = array_map( static fn ( array $page ): Visit => self::visit_to( $page[1] ), $pages );

		$replies = $visits ? $this->visits->make( $visits ) : array();

		// Another request may have stored newer results while this one waited for the lock.
		$writer->refresh( array_keys( $pages ) );

		foreach ( $pages as $id => list( $row, $subject, $trace ) ) {
			$reply = $replies[ $id ] ?? null;

			$trace->add( ...$reply->record['dependencies'] ?? array() );

			if ( $reply && '' !== $reply->failure() ) {
				$this->keep_last_good( $row, $subject, $reply->failure(), $writer );
			} elseif ( $subject instanceof Archive ) {
				self::add_archive( $row, $subject, $reply, $trace, $writer );
			} else {
				$this->add_item( $row, $subject, $reply, $trace, $writer );
			}
		}
	}

	public static function visit_to( WP_Post|Archive $subject ): Visit {
		return $subject instanceof Archive ? new Visit( $subject->url ) : Visit::of( $subject );
	}

	/**
	 * @param VisitReply|null $reply Null when visits can tell nothing.
	 */
	private function add_item( Row $row, WP_Post $post, ?VisitReply $reply, Trace $trace, JsonWriter $writer ): void {
		$last = $writer->last_result( $row->id );

		if ( ! $reply && $last->is_turned_away() ) {
			// A direct render cannot see the gate that the last visit met, so the gate is taken to stand.
			$writer->add( $row, ItemTable::NO_PAGE, null, $last->without_failure() );
		} elseif ( ! $reply || $this->visits->leads_to_public_site( $reply, $this->paths->of( $post ) ) ) {
			$this->direct->render_item( $row, $post, $trace, $writer );
		} elseif ( $reply->is_shown() && isset( $reply->record['item'] ) ) {
			$writer->add_item( $row, $reply->record['item'], $trace, (array) $reply->record['stylesheets'] );
		} elseif (
			'' !== $reply->location
			&& ! empty( get_post_type_object( $post->post_type )->exclude_from_search )
		) {
			// A page builder's templates are public in name only. A redirect would give their names away.
			$writer->add( $row, ItemTable::NO_PAGE, $trace, Result::withheld( 'no_page' ) );
		} else {
			$writer->add( $row, ItemTable::NO_PAGE, $trace, $reply->result() );
		}
	}

	/**
	 * @param VisitReply|null $reply Null when visits can tell nothing. The archive then keeps the head that it has.
	 */
	private static function add_archive(
		Row $row,
		Archive $archive,
		?VisitReply $reply,
		Trace $trace,
		JsonWriter $writer,
	): void {
		$seo = $reply?->record['seo'] ?? BareItem::NO_SEO;

		$trace->add( ...$archive->dependencies );

		if ( ! $reply ) {
			$writer->add( $row, ItemTable::last_json( array( $row->id ) )[ $row->id ] ?? ItemTable::UNKNOWN, null );
		} elseif ( BareItem::NO_SEO === $seo ) {
			$writer->add( $row, ItemTable::NO_PAGE, $trace );
		} else {
			$writer->add( $row, Text::json( array( 'path' => $archive->path ) + compact( 'seo' ) ), $trace );
		}
	}

	/**
	 * Gives a row whose visit failed its last good JSON again, so that it holds up no other row.
	 */
	private function keep_last_good( Row $row, WP_Post|Archive $subject, string $failure, JsonWriter $writer ): void {
		$json = ItemTable::last_json( array( $row->id ) )[ $row->id ] ?? ItemTable::UNKNOWN;

		// The last good JSON may be from before the post got its password.
		if ( $subject instanceof WP_Post && '' !== $subject->post_password && ItemTable::NO_PAGE !== $json ) {
			$json = ItemTable::UNKNOWN === $json ? ItemTable::NO_PAGE : Text::json( $this->items->bare( $subject ) );
		}

		ErrorLog::write( sprintf( 'Chisel could not visit %s: %s.', self::visit_to( $subject )->url, $failure ) );

		$writer->add( $row, $json, null, $writer->last_result( $row->id )->after_failure( $failure ) );
	}
}

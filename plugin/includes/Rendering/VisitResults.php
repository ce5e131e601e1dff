<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\BareItem;
use Chisel\Results\Failure;
use Chisel\Results\Result;
use Chisel\Results\ResultKind;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Revisions\WipeGuard;
use Chisel\Site\Archive;
use Chisel\Support\Text;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;
use Chisel\Visits\Action;
use Chisel\Visits\OtherPages;
use Chisel\Visits\Verdict;
use Chisel\Visits\Visit;
use Chisel\Visits\VisitReply;
use Chisel\Visits\Visits;
use WP_Post;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

defined( 'ABSPATH' ) || exit;

/**
 * Carries out the verdict on a visit: gives the row its JSON and its result.
 *
 * It may visit other pages to compare, so call it under the `VisitLock`.
 */
final class VisitResults {

	public function __construct(
		private readonly Visits $visits,
		private readonly OtherPages $others,
		private readonly Paths $paths
	) {}

	/**
	 * @param VisitReply|null $reply Null when an administrator has allowed direct renders, as visits can tell nothing.
	 * @return bool False when the item must be rendered directly.
	 * @throws RenderFailed When the item is to keep its last good page.
	 */
	public function add_item( Row $row, WP_Post $post, ?VisitReply $reply, Trace $trace, RenderBuffer $buffer ): bool {
		$last = $buffer->last_result( $row->id );

		if ( ! $reply ) {
			// A direct render cannot see the gate that the last visit met, so the gate is taken to stand.
			if ( $last->is_turned_away() ) {
				$buffer->add( $row, ItemTable::NO_PAGE, null, $last->without_failure() );
			}

			return $last->is_turned_away();
		}

		$verdict = Verdict::of(
			$reply->observe(
				leads_to_site: $this->visits->leads_to_public_site( $reply, $this->paths->of( $post ) ),
				has_lasted: $this->is_servers_rule( $row, $reply, $last ),
				is_page: empty( get_post_type_object( $post->post_type )->exclude_from_search ),
			)
		);

		$record = $reply->record ?? array();

		if ( Action::Fail === $verdict->action ) {
			throw self::failure( $verdict->reason, Visit::of( $post )->url, $record );
		}

		if ( Action::RenderDirectly === $verdict->action ) {
			return false;
		}

		if ( Action::Publish === $verdict->action ) {
			$buffer->add_item( $row, $record['item'], $trace, (array) $record['stylesheets'] );
		} else {
			$buffer->add( $row, ItemTable::NO_PAGE, $trace, $this->without_page( $row, $verdict, $reply, $last ) );
		}

		return true;
	}

	/**
	 * @param VisitReply|null $reply As for `add_item()`. The archive then keeps the head that it has.
	 * @throws RenderFailed When the archive is to keep its last good head.
	 */
	public function add_archive(
		Row $row,
		Archive $archive,
		?VisitReply $reply,
		Trace $trace,
		RenderBuffer $buffer
	): void {
		if ( ! $reply ) {
			$buffer->add( $row, FailedRows::last_json( $row ), null );

			return;
		}

		$last    = $buffer->last_result( $row->id );
		$verdict = Verdict::of(
			$reply->observe(
				leads_to_site: $this->visits->leads_to_public_site( $reply, $archive->path ),
				has_lasted: $this->is_servers_rule( $row, $reply, $last ),
			)
		);

		if ( Action::Fail === $verdict->action ) {
			throw self::failure( $verdict->reason, $archive->url );
		}

		$is_refused = $reply->status >= 300 && Action::RenderDirectly !== $verdict->action;
		$result     = new Result();

		if ( $is_refused ) {
			// With broken rewrite rules, no archive is found. A plugin that switches one off leaves the items alone.
			if ( ! $last->is_turned_away() && ! $this->others->are_permalinks_sound() ) {
				throw self::failure( Failure::PERMALINK, $archive->url );
			}

			$result = Result::withheld( $reply->record ? 'not_found' : 'server' )->to_check_again( $last );
		}

		$json = $archive->describe( $reply->record['seo'] ?? BareItem::NO_SEO, $is_refused ? $reply->status : 0 );

		$trace->add( ...$archive->dependencies );
		$buffer->add( $row, null === $json ? ItemTable::NO_PAGE : Text::json( $json ), $trace, $result );
	}

	/**
	 * Gives the result of an item that is to have no page.
	 *
	 * @throws RenderFailed When most pages would go, so that `WipeGuard` keeps this one.
	 */
	private function without_page( Row $row, Verdict $verdict, VisitReply $reply, Result $last ): Result {
		$has_page = ResultKind::Shown === $last->kind && str_starts_with( FailedRows::last_json( $row ), '{' );
		$result   = Result::withheld( $verdict->reason, $reply->status );

		$are_others_lost = fn (): bool => $this->others->are_lost_too( $row->id );

		if ( $has_page && $verdict->is_loss() && WipeGuard::keeps_page( $row->id, $are_others_lost ) ) {
			throw new RenderFailed( Failure::MASS_LOSS, "Its visit ended with HTTP $reply->status, and no page." );
		}

		if ( Action::Redirect === $verdict->action ) {
			$status = in_array( $reply->status, array( 301, 308 ), true ) ? 301 : 302;
			$result = new Result( ResultKind::Redirect, $verdict->reason, $status, esc_url_raw( $reply->location ) );
		}

		// A post that has been behind a gate from its first day is where it should be.
		$is_expected = ! $has_page && ! $verdict->is_loss() && ! $last->leads_like( $result );

		return $is_expected ? $result : $result->to_check_again( $last );
	}

	/**
	 * Whether a reply from in front of WordPress is the web server's own rule for this one path.
	 */
	private function is_servers_rule( Row $row, VisitReply $reply, Result $last ): bool {
		$failure = $reply->verdict()->failure();

		// A reply with no status stands for an obstacle of the whole site.
		if ( ! $reply->status || ! in_array( $failure, Failure::SERVER_RULES, true ) ) {
			return false;
		}

		$has_lasted = 'server' === $last->reason || ( $failure === $last->failure && $last->has_lasted() );

		return $has_lasted && $this->others->are_shown( $row->id );
	}

	/**
	 * @param array<string, mixed> $record The visit's.
	 */
	private static function failure( string $failure, string $url, array $record = array() ): RenderFailed {
		$content = Failure::INVALID === $failure ? $record['item']['content'] ?? null : null;

		return new RenderFailed( $failure, "It visited $url.", $content );
	}
}

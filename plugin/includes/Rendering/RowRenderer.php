<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\ItemCaches;
use Chisel\Items\ItemRules;
use Chisel\Results\Failure;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\RenderMarks;
use Chisel\Revisions\Row;
use Chisel\Revisions\WipeGuard;
use Chisel\Settings\Visibility;
use Chisel\Site\Archive;
use Chisel\Support\ErrorLog;
use Chisel\Support\FailedQueries;
use Chisel\Support\MissingCode;
use Chisel\Support\Text;
use Chisel\Tracing\AnonymousRequest;
use Chisel\Tracing\LeftOut;
use Chisel\Tracing\Trace;
use Chisel\Urls\Paths;
use Chisel\Visits\VisitPolicy;
use RuntimeException;
use Throwable;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

/**
 * Renders one row at a time in this request, and sees to it that whatever goes wrong fails that row alone.
 */
final class RowRenderer {

	/** @var array{Row, RenderBuffer}|null The row in which other people's code is running. */
	private ?array $current = null;

	/** Whether `WipeGuard` keeps the items whose posts are missing; null until that is needed. */
	private ?bool $is_wipe = null;

	private bool $has_died = false;

	public function __construct(
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly AnonymousRequest $anonymous,
		private readonly VisitPolicy $policy,
		private readonly DirectRows $direct,
		private readonly FailedRows $failed,
		public readonly FailedQueries $queries = new FailedQueries()
	) {}

	/**
	 * Renders a row, or gives what to visit for it.
	 *
	 * @param bool $is_alone  Whether to mark the row as the very one that is being rendered.
	 * @param bool $may_visit False once a visit has told nothing.
	 */
	public function render(
		Row $row,
		Trace $trace,
		RenderBuffer $buffer,
		bool $is_alone,
		bool $may_visit = true
	): WP_Post|Archive|null {
		$this->current = array( $row, $buffer );

		$began   = time();
		$subject = null;
		$error   = null;

		try {
			$subject = $this->render_unless_visited( $row, $trace, $buffer, $is_alone, $may_visit );
		} catch ( RenderFailed $thrown ) {
			$error = $thrown;
		} catch ( Throwable $thrown ) {
			$error = new RenderFailed( Failure::FATAL, (string) $thrown );
		}

		$failed_query = $this->queries->take();

		if ( null !== $failed_query ) {
			ItemCaches::forget( array( $row->id ) );
			$this->anonymous->forget();

			$error = new RenderFailed( Failure::DATABASE, $failed_query );
		} elseif ( time() - $began > Failure::MAX_SECONDS ) {
			// Other requests have given up on the row by now, and clients hold its last good JSON.
			$error = new RenderFailed( Failure::STALLED );
		}

		if ( $error ) {
			$this->fail( $row, $error, $buffer );
		}

		$this->current = null;

		return $error ? null : $subject;
	}

	/**
	 * Gives a row that has failed its last good JSON.
	 *
	 * @param bool $may_render As for `FailedRows::keep()`.
	 */
	public function fail( Row $row, RenderFailed $error, RenderBuffer $buffer, bool $may_render = true ): void {
		$this->current = array( $row, $buffer );

		try {
			$this->failed->keep( $row, $error, $buffer, $may_render );
		} finally {
			$this->current = null;
		}

		if ( null !== $this->queries->take() ) {
			ItemCaches::forget( array( $row->id ) );
		}
	}

	/**
	 * Whether a render has begun and not ended.
	 */
	public function is_rendering(): bool {
		return null !== $this->current;
	}

	/**
	 * Whether the request has died in a render, and so must begin no other.
	 */
	public function has_died(): bool {
		return $this->has_died;
	}

	/**
	 * Fails the row in whose render the request has died, so that it blocks no other. Call this on shutdown.
	 */
	public function recover(): void {
		if ( ! $this->current ) {
			return;
		}

		list( $row, $buffer ) = $this->current;

		$error          = new RenderFailed( Failure::FATAL, error_get_last()['message'] ?? 'Some code called exit.' );
		$left_out       = $this->direct->note_death();
		$this->has_died = true;

		// The rows before this one are stored first, in case the request dies again.
		$buffer->save();

		// An item that never had a page is better off without its shortcodes and blocks than without a page.
		$is_new = ItemTable::UNKNOWN === FailedRows::last_json( $row );
		$item   = $left_out && $is_new ? $this->direct->render_after_death() : null;

		try {
			if ( $item ) {
				$this->failed->add( $row, Text::json( $item ), $error, $buffer );
			} else {
				$this->failed->keep( $row, $error, $buffer, may_render: LeftOut::Empty === $left_out );
			}

			$buffer->save();
		} catch ( RuntimeException $fault ) {
			ErrorLog::write( $fault->getMessage() );
		}

		$this->current = null;
	}

	/**
	 * Forgets what was found out for the last batch of rows.
	 */
	public function begin_batch(): void {
		$this->is_wipe = null;
	}

	private function render_unless_visited(
		Row $row,
		Trace $trace,
		RenderBuffer $buffer,
		bool $is_alone,
		bool $may_visit
	): WP_Post|Archive|null {
		if ( MissingCode::names() && ! self::is_withdrawn( $row->id ) ) {
			throw new RenderFailed( Failure::MISSING_CODE, 'Missing: ' . implode( ', ', MissingCode::names() ) );
		}

		if ( $row->id < 0 ) {
			$archive = Archive::find( $row->id, $this->paths );

			if ( ! $archive ) {
				$buffer->add( $row, ItemTable::NO_PAGE, $trace );
			}

			return $archive;
		}

		// The Site of a database that has lost its posts would have no menus and no terms.
		if ( ( ItemTable::SITE === $row->id || ! get_post( $row->id ) ) && $this->keep_if_wiped( $row, $buffer ) ) {
			return null;
		}

		$post = $this->visibility->item( $row->id );

		if ( ! $post && ItemTable::SITE !== $row->id ) {
			$buffer->add( $row, ItemTable::NO_PAGE, $trace, $buffer->last_result( $row->id )->without_failure() );

			return null;
		}

		$result = $post ? ItemRules::result_of( $post, $trace ) : null;

		if ( $result ) {
			$buffer->add( $row, ItemTable::NO_PAGE, $trace, $result );

			return null;
		}

		if ( $post && $may_visit && $this->policy->visits( $post ) ) {
			return $post;
		}

		if ( $is_alone ) {
			RenderMarks::write( array( $row->id ), RenderMarks::ALONE );
		}

		if ( $post ) {
			$this->direct->render_item( $row, $post, $trace, $buffer );
		} else {
			$this->direct->render_site( $row, $buffer );
			$this->failed->hold_site_while_closed( $row, $buffer );
		}

		return null;
	}

	/**
	 * Whether a row's post is gone or unpublished, which core knows without any plugin.
	 */
	private static function is_withdrawn( int $id ): bool {
		return $id > 0 && ! is_post_status_viewable( (string) get_post_status( $id ) );
	}

	/**
	 * Gives a row its last JSON again while `WipeGuard` keeps the site as it was.
	 */
	private function keep_if_wiped( Row $row, RenderBuffer $buffer ): bool {
		$this->is_wipe ??= WipeGuard::check();

		$json = $this->is_wipe ? FailedRows::last_json( $row ) : ItemTable::UNKNOWN;

		if ( ItemTable::UNKNOWN !== $json ) {
			$buffer->add( $row, $json, null, $buffer->last_result( $row->id ) );
		}

		return ItemTable::UNKNOWN !== $json;
	}
}

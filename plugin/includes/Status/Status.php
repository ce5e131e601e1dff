<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Changes\UnseenChanges;
use Chisel\Results\FailureText;
use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\WipeGuard;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Support\ErrorLog;
use Chisel\Urls\Paths;
use Chisel\Urls\Scheme;
use Chisel\Visits\Visits;
use RuntimeException;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Says whether an item, or the whole site, is live: whether visitors see it as it was last saved.
 *
 * That is only ever what the public site itself reports.
 *
 * @phpstan-import-type FailedItem from Failures
 * @phpstan-type Standing array{
 *     state: string, url: string|null, reason: string|null,
 *     result?: string, explanation?: string, warnings?: list<string>, leaving?: true, confirmable?: true,
 *     scheduledFor?: string, cause?: string, failedItems?: list<FailedItem>
 * }
 */
final class Status {

	/** How old, in seconds, a report may be: for no request at all, a page load, a poll, and an explicit check. */
	public const REMEMBERED = PHP_INT_MAX;
	public const PAGE       = 60;
	public const POLL       = 1;
	public const CHECK      = 0;

	/** How often a poll looks whether what was live still is. A site can go down, or be rolled back. */
	private const STILL_LIVE = 10;

	public function __construct(
		private readonly Settings $settings,
		private readonly Revisions $revisions,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly PublicSite $public_site,
		private readonly Progress $progress,
		private readonly Visits $visits,
		private readonly UnseenChanges $unseen,
	) {}

	/**
	 * Where an item stands.
	 *
	 * @return Standing
	 */
	public function of( WP_Post $post, int $max_age = self::PAGE ): array {
		return self::or_failed( fn (): array => $this->item_standing( $post, $max_age ) );
	}

	/**
	 * Where the site stands. It is not live while any part of it has failed.
	 *
	 * @return Standing
	 */
	public function of_site( int $max_age = self::PAGE ): array {
		return self::or_failed( fn (): array => $this->site_standing( $max_age ) );
	}

	/**
	 * Keeps a table that cannot be read from breaking the screens that show a status.
	 *
	 * @param callable(): Standing $find Finds the status.
	 * @return Standing
	 */
	private static function or_failed( callable $find ): array {
		try {
			return $find();
		} catch ( RuntimeException $error ) {
			ErrorLog::write( $error->getMessage() );

			$reason = __( 'Chisel cannot read its database tables. PHP’s error log says why.', 'chisel' );

			return self::standing( 'failed', null, $reason );
		}
	}

	/**
	 * @return Standing
	 */
	private function item_standing( WP_Post $post, int $max_age ): array {
		$this->revisions->install();

		// The post may have been changed by SQL, or by a save that has yet to move its revision.
		$this->unseen->check_posts( ItemTable::find( array( $post->ID ) ) );

		$shows = function ( Report $report ) use ( $post ): bool {
			$cursor = $report->pages->cursor_of( $post->ID ) ?? $report->cursor;

			return null !== $cursor && $this->revisions->covers( $cursor, $post->ID );
		};

		if ( ! $this->visibility->is_public( $post ) ) {
			return self::with_schedule( $this->of_unpublished( $post, $shows, $max_age ), Schedule::of( $post ) );
		}

		$standing = $this->judge( Scheme::encode( $this->paths->as_in_permalink( $post ) ), $shows, $max_age );
		$pages    = $this->public_site->remembered()->pages;
		$failure  = $pages->failed_items()[ $post->ID ] ?? null;

		if ( 'live' === $standing['state'] && in_array( $post->ID, $pages->redirected, true ) ) {
			$reason   = __(
				'A redirect rule matches this address, so visitors are sent elsewhere and do not see the page.',
				'chisel'
			);
			$standing = self::standing( 'unpublished', null, $reason );
		}

		if ( 'live' === $standing['state'] && null !== $failure ) {
			$standing = self::standing( 'failed', $standing['url'], $failure );
		}

		return self::with_result( $standing, $post->ID );
	}

	/**
	 * @return Standing
	 */
	private function site_standing( int $max_age ): array {
		if ( $max_age <= self::POLL ) {
			$this->revisions->install();
			$this->unseen->check_database();
		}

		$shows = fn ( Report $report ): bool =>
			null !== $report->cursor && $this->revisions->is_current( $report->pages->own_cursor ?? $report->cursor );

		$standing = $this->judge( '/', $shows, $max_age );
		$report   = $this->public_site->remembered();

		if ( WipeGuard::is_keeping() ) {
			return self::standing( 'failed', $standing['url'], WipeGuard::message() ) + array( 'confirmable' => true );
		}

		if ( 'failed' === $standing['state'] && $report->is_wipe ) {
			return self::standing( 'failed', $standing['url'], $report->failure ) + array( 'confirmable' => true );
		}

		$failures = 'live' === $standing['state'] ? new Failures( $report->pages ) : null;
		$summary  = $failures?->summary();

		if ( ! $failures || null === $summary ) {
			return $standing;
		}

		return $this->blocked( $standing['url'] ) ?? self::standing( 'failed', $standing['url'], $summary )
			+ array_filter( array( 'failedItems' => $failures->editable_items() ) );
	}

	/**
	 * Where an item that is not public stands. Its page may still be on the site.
	 *
	 * @param callable(Report): bool $shows Whether a report shows its newest revision.
	 * @return Standing
	 */
	private function of_unpublished( WP_Post $post, callable $shows, int $max_age ): array {
		$report = $this->public_site->remembered();

		// A post with no row was never public, and one whose removal has been seen needs no request.
		if ( null === $report->cursor || ! ItemTable::find( array( $post->ID ) ) || $shows( $report ) ) {
			return self::standing( 'unpublished' );
		}

		if ( $shows( $this->public_site->report( $max_age ) ) ) {
			return self::standing( 'unpublished' );
		}

		$reason = __( 'Visitors may still see the old page, until the public site is updated.', 'chisel' );

		return self::standing( 'unpublished', null, $reason ) + array( 'leaving' => true );
	}

	/**
	 * Adds the date of a scheduled item.
	 *
	 * @param Standing $standing Where the item stands until then.
	 * @return Standing
	 */
	private static function with_schedule( array $standing, ?Schedule $schedule ): array {
		if ( $schedule ) {
			$standing['scheduledFor'] = gmdate( 'c', $schedule->due );
			$standing['reason']       = trim( $schedule->explain() . ' ' . $standing['reason'] );
		}

		return $standing;
	}

	/**
	 * Adds what the item's render came to. An item that has no page, or whose render failed, is never live.
	 *
	 * @param Standing $standing Where its revision stands.
	 * @return Standing
	 */
	private static function with_result( array $standing, int $id ): array {
		$result = ResultsTable::of( $id );

		// A result from before the item's newest revision may no longer hold.
		if ( $result->is_plain() || empty( ItemTable::find( array( $id ) )[ $id ]->bytes ) ) {
			return $standing;
		}

		$failure     = ResultText::failure( $result );
		$explanation = ResultText::explanation( $result );

		if ( null !== $failure ) {
			$standing = self::standing( 'failed', $standing['url'], $failure );
		} elseif ( null !== $explanation && in_array( $standing['state'], array( 'live', 'unpublished' ), true ) ) {
			$standing = self::standing( 'unpublished', null, $explanation );
		}

		if ( null !== $explanation ) {
			$standing['result']      = $result->kind->value;
			$standing['explanation'] = $explanation;
		}

		return $standing + array_filter( array( 'warnings' => ResultText::warnings( $result ) ) );
	}

	/**
	 * Where something public stands.
	 *
	 * @param callable(Report): bool $shows   Whether a report shows its newest revision.
	 * @param int                    $max_age How old a report may be that does not.
	 * @return Standing
	 */
	private function judge( string $path, callable $shows, int $max_age ): array {
		$site = $this->settings->site_url();

		if ( '' === $site ) {
			$no_address = array( 'unpublished', __( 'The public site’s address is not set yet.', 'chisel' ) );

			return self::from_progress( $this->progress->in_queue() ?? $no_address, null );
		}

		$max_age_if_live = match ( $max_age ) {
			self::CHECK => self::CHECK,
			self::POLL  => self::STILL_LIVE,
			default     => self::REMEMBERED,
		};

		$is_live = static fn ( Report $report ): bool => '' === $report->error && $shows( $report );
		$before  = $this->public_site->remembered();
		$live    = $is_live( $before );
		$report  = $this->public_site->report( $live && $before->pages->is_empty() ? $max_age_if_live : $max_age );

		if ( $report->read_at === $before->read_at ? $live : $is_live( $report ) ) {
			return self::standing( 'live', $site . $path );
		}

		return $this->blocked( $site . $path )
			?? self::from_progress( $this->progress->in_queue() ?? $this->progress->on_site( $report ), $site . $path );
	}

	/**
	 * Says what keeps everything new from going out; null when nothing does.
	 *
	 * @return Standing|null
	 */
	private function blocked( ?string $url ): ?array {
		$obstacle = $this->visits->obstacle();

		if ( '' === $obstacle ) {
			return null;
		}

		return self::standing( 'failed', $url, FailureText::of( $obstacle ) ) + array( 'cause' => 'visits' );
	}

	/**
	 * @param array{0: string, 1: string|null, 2?: string} $progress A state, its reason, and perhaps its cause.
	 * @return Standing
	 */
	private static function from_progress( array $progress, ?string $url ): array {
		return self::standing( $progress[0], $url, $progress[1] )
			+ array_filter( array( 'cause' => $progress[2] ?? null ) );
	}

	/**
	 * The reply of the status route.
	 *
	 * @param string|null $url Where it is, or will be.
	 * @return Standing
	 */
	private static function standing( string $state, ?string $url = null, ?string $reason = null ): array {
		return compact( 'state', 'url', 'reason' );
	}
}

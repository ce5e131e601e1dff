<?php

declare(strict_types=1);

namespace Chisel\Status;

use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use Chisel\Urls\Paths;
use Chisel\Urls\Scheme;
use Chisel\Visits\SiteClosed;
use Chisel\Visits\Visits;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Says whether an item, or the whole site, is live. "Live" is only ever what the public site itself
 * reports.
 *
 * @phpstan-type Standing array{
 *     state: string, url: string|null, reason: string|null,
 *     result?: string, explanation?: string, warnings?: list<string>
 * }
 */
final class Status {

	/** How old, in seconds, a report may be: for no request at all, a page load, a poll, and an explicit check. */
	public const REMEMBERED = PHP_INT_MAX;
	public const PAGE       = 60;
	public const POLL       = 1;
	public const CHECK      = 0;

	/** How often a poll looks whether a site that was current is still there. */
	private const STILL_LIVE = 30;

	public function __construct(
		private readonly Settings $settings,
		private readonly Revisions $revisions,
		private readonly Visibility $visibility,
		private readonly Paths $paths,
		private readonly PublicSite $public_site,
		private readonly Progress $progress,
		private readonly Visits $visits,
	) {}

	/**
	 * Where an item stands. An item once seen live needs no request.
	 *
	 * @return Standing
	 */
	public function of( WP_Post $post, int $max_age = self::PAGE ): array {
		if ( ! $this->visibility->is_public( $post ) ) {
			return self::standing( 'unpublished' );
		}

		$path  = Scheme::encode( $this->paths->of( $post ) );
		$shows = fn ( Report $report ): bool => null !== $report->cursor
			&& $this->revisions->covers( $report->cursor, $post->ID );

		$standing = $this->judge( $path, $shows, $max_age, self::CHECK === $max_age ? self::CHECK : self::REMEMBERED );

		return self::with_result( $standing, $post->ID );
	}

	/**
	 * Adds what the item's render came to. An item that has no page, or whose visit failed, is never live.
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
	 * Where the site stands.
	 *
	 * @return Standing
	 */
	public function of_site( int $max_age = self::PAGE ): array {
		$shows = fn ( Report $report ): bool => '' === $report->error
			&& null !== $report->cursor
			&& $this->revisions->is_current( $report->cursor );

		$max_age_if_live = match ( $max_age ) {
			self::CHECK => self::CHECK,
			self::POLL  => self::STILL_LIVE,
			default     => self::REMEMBERED,
		};

		return $this->judge( '/', $shows, $max_age, $max_age_if_live );
	}

	/**
	 * Where something public stands.
	 *
	 * @param callable(Report): bool $shows           Whether a report shows its newest revision.
	 * @param int                    $max_age         How old a report may be that does not.
	 * @param int                    $max_age_if_live How old one may be that does.
	 * @return Standing
	 */
	private function judge( string $path, callable $shows, int $max_age, int $max_age_if_live ): array {
		$site = $this->settings->site_url();

		if ( '' === $site ) {
			$no_address = array( 'unpublished', __( 'The public site’s address is not set yet.', 'chisel' ) );

			list( $state, $reason ) = $this->progress->in_queue() ?? $no_address;

			return self::standing( $state, null, $reason );
		}

		$before = $this->public_site->remembered();
		$live   = $shows( $before );
		$report = $this->public_site->report( $live ? $max_age_if_live : $max_age );

		if ( $report->read_at === $before->read_at ? $live : $shows( $report ) ) {
			return self::standing( 'live', $site . $path );
		}

		if ( $this->visits->is_waiting() ) {
			return self::standing( 'failed', $site . $path, SiteClosed::message() );
		}

		list( $state, $reason ) = $this->progress->in_queue() ?? $this->progress->on_site( $report );

		return self::standing( $state, $site . $path, $reason );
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

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Results\Failure;
use Chisel\Results\RetrySchedule;
use Chisel\Support\Database;
use Chisel\Support\ErrorLog;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the site's pages when most of them would go at once, and neither an editor nor a gate has asked for that.
 *
 * Posts may be gone from the database, as from an emptied table. Or visits may find their pages not found,
 * taken over or redirected, as beside a broken plugin. The pages stay until WordPress shows them again, or an
 * administrator confirms that they should go.
 */
final class WipeGuard {

	private const OPTION = 'chisel_wipe_guard';

	/** Fewer lost pages than this are never taken for a wipe, however small the site. */
	private const FEWEST = 3;

	/** Seconds for which a confirmation holds: for visits, and for a client that finds another database here. */
	private const CONFIRMED_FOR = DAY_IN_SECONDS;

	/**
	 * Creates the option, because WordPress would ask the database for a missing one in every read.
	 */
	public static function install(): void {
		self::store( array() );
	}

	/**
	 * Whether losing some pages, of a site or of a sample, is losing most of them.
	 */
	public static function is_wipe( int $lost, int $all ): bool {
		return $lost >= self::FEWEST && 2 * $lost > $all;
	}

	/**
	 * Whether an item must keep the page that a visit has found gone.
	 *
	 * @param callable(): bool $are_others_lost Visits other items, and says whether most of those are gone too.
	 */
	public static function keeps_page( int $id, callable $are_others_lost ): bool {
		if ( self::is_confirmed() ) {
			return false;
		}

		return self::kept() || count( array_diff( self::held(), array( $id ) ) ) >= self::FEWEST || $are_others_lost();
	}

	/**
	 * Whether any pages are being kept, so that an administrator is to be asked.
	 */
	public static function is_keeping(): bool {
		return self::kept() || self::held();
	}

	/**
	 * Gives the items that `keeps_page()` has kept.
	 *
	 * @return list<int>
	 */
	public static function held(): array {
		return RetrySchedule::next() ? RowsByResult::failed_with( array( Failure::MASS_LOSS ) ) : array();
	}

	/**
	 * Counts the missing posts, and begins to keep their items if they are too many.
	 *
	 * @return bool Whether their items must stay.
	 */
	public static function check(): bool {
		global $wpdb;

		$sql = "SELECT COUNT(*), COUNT(p.ID) FROM %i i LEFT JOIN $wpdb->posts p ON p.ID = i.id
			WHERE i.id > 0 AND i.removed = 0";

		list( $items, $posts ) = array_map( 'intval', Database::rows( $sql, ItemTable::name() )[0] );

		// Once items are kept, new posts do not make the missing ones few enough to go.
		$missing = $items - $posts;
		$is_wipe = self::is_wipe( $missing, self::kept() ?: $items );

		if ( $is_wipe && ! self::kept() ) {
			ErrorLog::write(
				"Chisel found $missing of $items published items gone from the database, and keeps them."
			);
			self::store( array( 'kept' => $missing ) );
		}

		return $is_wipe;
	}

	/**
	 * Gives the number of items that are being kept without their posts; 0 when all is well.
	 *
	 * @phpstan-impure
	 */
	public static function kept(): int {
		return get_option( self::OPTION )['kept'] ?? 0;
	}

	public static function release(): void {
		self::store( array( 'kept' => 0 ) );
	}

	/**
	 * Notes that an administrator wants the public site to lose whatever WordPress lacks.
	 */
	public static function confirm(): void {
		self::store( array( 'confirmed_at' => time() ) );
	}

	public static function is_confirmed(): bool {
		return ( get_option( self::OPTION )['confirmed_at'] ?? 0 ) > time() - self::CONFIRMED_FOR;
	}

	/**
	 * Says what is being kept, and what to do about it.
	 */
	public static function message(): string {
		if ( ! self::kept() ) {
			return __(
				'WordPress answers the addresses of most items with “not found”, a redirect or another page, so the public site keeps their pages. Mend WordPress, or have an administrator confirm the removal on the Chisel screen.',
				'chisel'
			);
		}

		return sprintf(
			/* translators: %d: a number, of 3 or more. */
			__(
				'%d published items are gone from the database, and nobody deleted them in WordPress. The public site keeps their pages. Restore the database, or have an administrator confirm the removal on the Chisel screen.',
				'chisel'
			),
			self::kept()
		);
	}

	/**
	 * @param array<string, int> $values The keys that change.
	 */
	private static function store( array $values ): void {
		update_option(
			self::OPTION,
			array( 'version' => 1 ) + $values + ( get_option( self::OPTION ) ?: array() ),
			true
		);
	}
}

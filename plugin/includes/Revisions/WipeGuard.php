<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Support\Database;
use Chisel\Support\ErrorLog;

defined( 'ABSPATH' ) || exit;

/**
 * Keeps the items whose posts are gone from the database, when they are most of the site and no hook told of it.
 *
 * That is what an emptied table looks like. Their pages stay until the posts are back, or an
 * administrator confirms that they should go.
 */
final class WipeGuard {

	private const OPTION = 'chisel_wipe_guard';

	/** Fewer missing posts than this are never taken for a wipe, however small the site. */
	private const FEWEST = 3;

	/** Seconds for which a confirmation also holds for a client that finds another database here. */
	private const CONFIRMED_FOR = DAY_IN_SECONDS;

	/**
	 * Creates the option, because WordPress would ask the database for a missing one in every read.
	 */
	public static function install(): void {
		self::store( array() );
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
		$is_wipe = $missing >= self::FEWEST && 2 * $missing > ( self::kept() ?: $items );

		if ( $is_wipe && ! self::kept() ) {
			ErrorLog::write(
				"Chisel found $missing of $items published items gone from the database, and keeps them."
			);
			self::store( array( 'kept' => $missing ) );
		}

		return $is_wipe;
	}

	/**
	 * Gives the number of items that are being kept; 0 when all is well.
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

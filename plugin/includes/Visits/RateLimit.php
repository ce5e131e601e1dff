<?php

declare(strict_types=1);

namespace Chisel\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Slows visits down when they meet a 429 or a 503, so that a sync takes longer and does not fail.
 *
 * Call `ease()` under the `VisitLock`.
 */
final class RateLimit {

	/** The seconds of each pause in a row. Together they outlast a limit that counts by the minute. */
	private const PAUSES = array( 1, 2, 4, 8, 16, 30 );

	/** A reply that asks for more seconds than this is from a maintenance mode, which is not waited for. */
	private const LONGEST_WAIT = MINUTE_IN_SECONDS;

	public function __construct( private readonly VisitRequests $requests, private readonly OtherPages $others ) {}

	/**
	 * Gives the seconds for which no visit is to be made.
	 */
	public static function wait(): int {
		return max( 0, VisitState::get( 'paused_until' ) - time() );
	}

	/**
	 * Makes the visits that were limited again, one at a time. If that does not help, a pause begins.
	 *
	 * @template K of array-key
	 * @param array<K, Visit>      $visits  Those that were made.
	 * @param array<K, VisitReply> $replies What they got.
	 * @return array<K, VisitReply> Without those that are to be made after the pause.
	 */
	public function ease( array $visits, array $replies ): array {
		$limited = array_filter( $replies, self::is_worth_waiting( ... ) );

		sleep( $limited ? 1 : 0 );

		foreach ( array_keys( $limited ) as $key ) {
			$replies[ $key ] = $this->requests->send( array( $visits[ $key ] ) )[0];

			if ( $replies[ $key ]->is_rate_limited() ) {
				break;
			}

			unset( $limited[ $key ] );
		}

		$pauses = count( $limited ) < count( $replies ) ? 0 : VisitState::get( 'pauses' );

		// One page that always answers so is at fault itself, and must not hold up the others.
		if ( ! $limited || $pauses >= count( self::PAUSES ) || ! $this->is_for_all( $limited ) ) {
			VisitState::set( compact( 'pauses' ) );

			return $replies;
		}

		$asked = min( max( array_column( $limited, 'retry_after' ) ?: array( 0 ) ), max( self::PAUSES ) );

		VisitState::set(
			array(
				'pauses'       => $pauses + 1,
				'paused_until' => time() + ( $asked > 0 ? $asked : self::PAUSES[ $pauses ] ),
			)
		);

		return array_diff_key( $replies, $limited );
	}

	/**
	 * @param array<VisitReply> $limited The replies that are still limited.
	 */
	private function is_for_all( array $limited ): bool {
		return count( $limited ) > 1 || $this->others->home()->is_rate_limited();
	}

	private static function is_worth_waiting( VisitReply $reply ): bool {
		// A 503 from a WordPress that has never shown a page is a "coming soon" page.
		$is_closed = $reply->record && 503 === $reply->status && ! VisitState::get( 'worked' );

		return $reply->is_rate_limited() && $reply->retry_after <= self::LONGEST_WAIT && ! $is_closed;
	}
}

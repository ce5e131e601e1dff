<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;

defined( 'ABSPATH' ) || exit;

/**
 * Tests visits on demand, for Site Health and `chisel doctor`.
 */
final class TrialVisit {

	/** Seconds to wait while another request makes visits. */
	private const PATIENCE = 2;

	public function __construct(
		private readonly VisitPolicy $policy,
		private readonly Visits $visits,
		private readonly OtherPages $others,
		private readonly VisitLock $lock,
	) {}

	/**
	 * Visits the home page and a few items, if this site needs visits.
	 *
	 * @return string What they met, as one of `Failure`'s; '' when they work.
	 */
	public function run(): string {
		$failure = $this->visits->obstacle();

		if ( Failure::MISSING_CODE !== $failure && $this->policy->is_on() ) {
			$this->lock->run(
				self::PATIENCE,
				function () use ( &$failure ): void {
					$failure = $this->visits->check() ?: $this->failure_of_all_items();
				}
			);
		}

		return $failure;
	}

	/**
	 * Gives the failure that the items have in common, as when a firewall lets only the home page through.
	 */
	private function failure_of_all_items(): string {
		$failure_of = static fn ( VisitReply $reply ): string => $reply->verdict()->failure();
		$failures   = array_values( array_unique( array_map( $failure_of, $this->others->items() ) ) );

		return 1 === count( $failures ) && Failure::is_shared( $failures[0] ) ? $failures[0] : '';
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;
use Chisel\Support\SelfRequest;

defined( 'ABSPATH' ) || exit;

/**
 * Makes the requests of a few visits at the same time, until each has its answer.
 */
final class VisitRequests {

	/** How many visits run at the same time. */
	public const AT_ONCE = 4;

	private const MAX_BYTES = 48 * MB_IN_BYTES;

	/** How many requests one visit may take. */
	private const MAX_ROUNDS = 6;

	/** The origin to which a proxy has sent visits on, as it does to force HTTPS; '' for WordPress's own. */
	private string $origin = '';

	public function __construct( private readonly SelfRequest $request ) {}

	/**
	 * @template K of array-key
	 * @param array<K, Visit> $visits  At most AT_ONCE.
	 * @param int             $seconds How long all their requests together may take.
	 * @return array<K, VisitReply>
	 */
	public function send( array $visits, int $seconds = Failure::MAX_SECONDS ): array {
		$deadline = time() + $seconds;
		$trails   = array_map( fn ( Visit $visit ): VisitTrail => new VisitTrail( $visit, $this->origin ), $visits );
		$open     = $trails;
		$last     = array();

		for ( $round = 0; $open && $round < self::MAX_ROUNDS; $round++ ) {
			$last = $this->send_once( $open, max( 1, $deadline - time() ) );

			foreach ( $open as $key => $trail ) {
				$trail->follow( $last[ $key ] );

				if ( $last[ $key ]->record ) {
					$this->origin = $trail->origin;
				}
			}

			$open = array_filter( $open, static fn ( VisitTrail $trail ): bool => ! $trail->answer );
		}

		$answers = array();

		foreach ( $trails as $key => $trail ) {
			$answers[ $key ] = $trail->answer
				?? VisitReply::failed( $last[ $key ]->record ? Failure::LOOP : Failure::REDIRECT );
		}

		return $answers;
	}

	/**
	 * @template K of array-key
	 * @param array<K, VisitTrail> $trails What to ask for.
	 * @return array<K, VisitReply>
	 */
	private function send_once( array $trails, int $seconds ): array {
		$sockets = array_map(
			fn ( VisitTrail $trail ): mixed =>
				$this->request->send( $trail->target, $trail->visit->to_form(), $trail->origin ),
			$trails
		);
		$texts   = SelfRequest::read_all( array_filter( $sockets ), $seconds, self::MAX_BYTES );
		$replies = array();

		foreach ( $trails as $key => $trail ) {
			$replies[ $key ] = isset( $texts[ $key ] )
				? VisitReply::parse( $trail->visit, $trail->address(), $texts[ $key ] )
				: VisitReply::failed( null === $sockets[ $key ] ? Failure::UNREACHABLE : Failure::TIMEOUT );
		}

		return $replies;
	}
}

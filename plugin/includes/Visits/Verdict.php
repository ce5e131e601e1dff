<?php

declare(strict_types=1);

namespace Chisel\Visits;

use Chisel\Results\Failure;

defined( 'ABSPATH' ) || exit;

/**
 * Decides what a visit makes of an item. docs/plugins.md shows the same table.
 *
 * Only WordPress's signed record is evidence. Where there is none, or it is unclear, the item fails, which
 * changes nothing: one wrong guess would publish a members' page, and the other would delete a public one.
 */
final class Verdict {

	/**
	 * @param string $reason For a failure, one of `Failure`'s or an HTTP status. Otherwise why the page goes, or ''.
	 */
	public function __construct( public readonly Action $action, public readonly string $reason = '' ) {}

	/**
	 * The first case that fits decides.
	 */
	public static function of( Observation $seen ): self {
		$status    = $seen->status;
		$in_front  = ! $seen->is_signed;
		$redirects = Destination::Nowhere !== $seen->destination;
		$is_login  = Destination::Login === $seen->destination;
		$is_rule   = $in_front && $seen->has_lasted;

		list( $action, $reason ) = match ( true ) {
			'' !== $seen->fault                            => array( Action::Fail, $seen->fault ),
			$in_front && $seen->is_challenge               => array( Action::Fail, Failure::CHALLENGE ),
			429 === $status || 503 === $status             => array( Action::Fail, Failure::RATE_LIMIT ),

			// Something in front of WordPress has answered.
			$in_front && self::is_error( $status )         => array( Action::Fail, Failure::GATEWAY ),
			$is_rule && ( $status >= 400 || $is_login )    => array( Action::Remove, 'server' ),
			$is_rule && $redirects                         => array( Action::Redirect, 'server' ),
			$in_front && $redirects                        => array( Action::Fail, Failure::REDIRECT ),
			$in_front && 401 === $status                   => array( Action::Fail, Failure::PASSWORD ),
			$in_front && $status >= 400                    => array( Action::Fail, Failure::REFUSED ),
			$in_front                                      => array( Action::Fail, Failure::CACHE ),

			// WordPress has answered, and not with a page.
			self::is_error( $status )                      => array( Action::Fail, (string) $status ),
			$is_login                                      => array( Action::Withhold, 'login' ),
			Destination::PublicSite === $seen->destination => array( Action::RenderDirectly, '' ),
			$redirects && ! $seen->is_page                 => array( Action::Remove, 'no_page' ),
			$redirects                                     => array( Action::Redirect, '' ),
			404 === $status || 410 === $status             => array( Action::Remove, 'not_found' ),
			$status >= 300                                 => array( Action::Withhold, 'refused' ),

			// WordPress has answered with a page.
			Content::Cached === $seen->content             => array( Action::Fail, Failure::CACHE ),
			Content::Unmarked === $seen->content           => array( Action::Fail, Failure::UNMARKED ),
			Content::Emptied === $seen->content            => array( Action::Withhold, 'emptied' ),
			Content::Absent === $seen->content             => array( Action::Remove, 'taken_over' ),
			default                                        => array( Action::Publish, '' ),
		};

		return new self( $action, $reason );
	}

	/**
	 * Says why the visit can tell nothing, as one of `Failure`'s; '' when it can tell.
	 */
	public function failure(): string {
		return Action::Fail === $this->action ? $this->reason : '';
	}

	/**
	 * Whether the item's page would go for a reason that `WipeGuard` counts.
	 */
	public function is_loss(): bool {
		return Action::Remove === $this->action || Action::Redirect === $this->action;
	}

	private static function is_error( int $status ): bool {
		return $status >= 500 || 408 === $status;
	}
}

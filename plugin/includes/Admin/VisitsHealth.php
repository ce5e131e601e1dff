<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Visits\FrontEndCheck;
use Chisel\Visits\VisitLock;
use Chisel\Visits\VisitPolicy;
use Chisel\Visits\Visits;
use Chisel\Visits\VisitState;

defined( 'ABSPATH' ) || exit;

/**
 * Checks for Site Health whether visits work, and says what the public site misses while they do not.
 */
final class VisitsHealth {

	public function __construct(
		private readonly VisitPolicy $policy,
		private readonly Visits $visits,
		private readonly VisitLock $lock,
		private readonly FrontEndCheck $check,
	) {}

	/**
	 * @return list<string> The status, the label, and the paragraphs of a result.
	 */
	public function check(): array {
		if ( ! $this->policy->is_on() ) {
			return $this->without_visits();
		}

		$this->lock->run( 0, $this->check->run( ... ) );

		if ( $this->visits->is_waiting() ) {
			return array( 'critical', __( 'Chisel is not updating the public site', 'chisel' ), SiteClosed::message() );
		}

		return match ( VisitState::get( 'state' ) ) {
			VisitState::CLOSED      => array(
				'recommended',
				__( 'WordPress turns all visitors away, so Chisel cannot visit its pages', 'chisel' ),
				__(
					'Chisel publishes anyway. If your theme or a plugin sends visitors to the public site, use Chisel’s headless mode for that, which lets Chisel itself through.',
					'chisel'
				),
				self::what_is_missed(),
			),
			VisitState::UNREACHABLE => array(
				'critical',
				__( 'Chisel cannot visit WordPress’s pages', 'chisel' ),
				self::why_unreachable( (int) VisitState::get( 'status' ) ),
				self::what_is_missed(),
			),
			default                 => array(
				'good',
				__( 'Chisel can visit WordPress’s pages', 'chisel' ),
				__( 'The public site shows what WordPress shows a visitor who is not logged in.', 'chisel' ),
			),
		};
	}

	/**
	 * @return list<string>
	 */
	private function without_visits(): array {
		if ( VisitState::get( 'needed' ) ) {
			return array(
				'recommended',
				__( 'Chisel is set not to visit WordPress’s pages', 'chisel' ),
				self::what_is_missed(),
			);
		}

		return array(
			'good',
			__( 'Chisel need not visit WordPress’s pages', 'chisel' ),
			__( 'No plugin changes what visitors see, so items are rendered directly, which is faster.', 'chisel' ),
		);
	}

	private static function why_unreachable( int $status ): string {
		if ( 0 === $status ) {
			return __(
				'A request from WordPress to itself gets no reply. Ask your host to allow loopback requests, and for at least two PHP workers.',
				'chisel'
			);
		}

		return sprintf(
			/* translators: %d: an HTTP status. */
			__(
				'A request from WordPress to itself is answered by something else, with HTTP %d: a firewall, a proxy or a password. The filter chisel_loopback_url can give another address, or the password.',
				'chisel'
			),
			$status
		);
	}

	private static function what_is_missed(): string {
		return __(
			'A direct render misses what plugins do only on a real page. A members-only post may be published in full, page builders lose their styles, and most SEO plugins’ titles and noindex are lost.',
			'chisel'
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Results\Failure;
use Chisel\Results\FailureText;
use Chisel\Visits\TrialVisit;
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
		private readonly TrialVisit $trial,
	) {}

	/**
	 * @return list<string> The status, the label, and the paragraphs of a result.
	 */
	public function check(): array {
		$failure = $this->trial->run();

		if ( '' === $failure ) {
			return $this->policy->is_on() ? self::working() : $this->without_visits();
		}

		if ( Failure::MISSING_CODE === $failure || ! $this->visits->may_render_directly() ) {
			return array(
				'critical',
				__( 'Chisel is not updating the public site', 'chisel' ),
				FailureText::of( $failure ),
			);
		}

		if ( Failure::CLOSED !== $failure ) {
			return array(
				'critical',
				__( 'Chisel cannot visit WordPress’s pages', 'chisel' ),
				FailureText::of( $failure ),
				self::what_is_missed(),
			);
		}

		return array(
			'recommended',
			__( 'WordPress turns all visitors away, so Chisel cannot visit its pages', 'chisel' ),
			__(
				'Chisel publishes anyway. If your theme or a plugin sends visitors to the public site, use Chisel’s headless mode for that, which lets Chisel itself through.',
				'chisel'
			),
			self::what_is_missed(),
		);
	}

	/**
	 * @return list<string>
	 */
	private static function working(): array {
		return array(
			'good',
			__( 'Chisel can visit WordPress’s pages', 'chisel' ),
			__( 'The public site shows what WordPress shows a visitor who is not logged in.', 'chisel' ),
		);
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

	private static function what_is_missed(): string {
		return __(
			'A direct render misses what plugins do only on a real page. A members-only post may be published in full, page builders lose their styles, and most SEO plugins’ titles and noindex are lost.',
			'chisel'
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Sweep\Rounds;

defined( 'ABSPATH' ) || exit;

/**
 * Says for Site Health when the sweep last went round the whole site.
 */
final class SweepHealth {

	/** Seconds after which a round is late. One begins each day, and may take hours. */
	private const LATE = 2 * DAY_IN_SECONDS;

	public function __construct( private readonly Rounds $rounds ) {}

	/**
	 * @return list<string> The status, the label, and the paragraphs of a result.
	 */
	public function check(): array {
		$ended = $this->rounds->last_ended();
		$fault = $this->rounds->last_fault();
		$due   = wp_next_scheduled( Rounds::HOOK ) ?: time();
		$job   = __(
			'This check, called the sweep, compares every page with WordPress once a day. It finds changes that were made outside the editor, such as directly in the database.',
			'chisel'
		);

		$last = null === $ended
			? __( 'No check has finished yet.', 'chisel' )
			: sprintf(
				/* translators: 1: a length of time, 2: a date and time. */
				__( 'The last check finished %1$s ago, on %2$s.', 'chisel' ),
				human_time_diff( $ended ),
				wp_date( get_option( 'date_format' ) . ' ' . get_option( 'time_format' ), $ended )
			);

		if ( null === $fault && time() - ( $ended ?? $due ) < self::LATE ) {
			return array( 'good', __( 'Chisel’s daily check for missed changes is on time', 'chisel' ), $last, $job );
		}

		return array(
			'recommended',
			__( 'Chisel’s daily check for missed changes is late', 'chisel' ),
			$last,
			$job,
			$fault ?? __(
				'It checks a few pages each time that WP-Cron runs. Have your server request wp-cron.php every minute, or run “wp chisel sweep” each day.',
				'chisel'
			),
		);
	}
}

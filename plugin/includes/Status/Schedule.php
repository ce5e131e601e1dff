<?php

declare(strict_types=1);

namespace Chisel\Status;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Says when a scheduled post is due, and whether WordPress has missed that time.
 */
final class Schedule {

	private function __construct( public readonly int $due ) {}

	/**
	 * Gives a post's schedule; null when the post is not scheduled.
	 */
	public static function of( WP_Post $post ): ?self {
		$due = 'future' === $post->post_status ? get_post_datetime( $post, 'date', 'gmt' ) : false;

		return $due ? new self( $due->getTimestamp() ) : null;
	}

	/**
	 * Whether the time has passed. That is common where WordPress has few visitors, since visits start WP-Cron.
	 */
	public function is_overdue(): bool {
		return $this->due < time();
	}

	/**
	 * Gives the date in a sentence, in the site's time zone and formats.
	 */
	public function explain(): string {
		/* translators: 1: a date, 2: a time. */
		$text = __( 'WordPress will publish this on %1$s at %2$s. Its public address works from then on.', 'chisel' );

		if ( $this->is_overdue() ) {
			/* translators: 1: a date, 2: a time. */
			$text = __(
				'This was due on %1$s at %2$s, but WordPress has not published it yet. If that lasts, ask an administrator to check WP-Cron in Site Health.',
				'chisel'
			);
		}

		return sprintf(
			$text,
			wp_date( get_option( 'date_format' ), $this->due ),
			wp_date( get_option( 'time_format' ), $this->due )
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Settings\Settings;
use Chisel\Status\Progress;
use Chisel\Status\Status;
use Chisel\Targets\Targets;
use Chisel\Webhooks\Cron;
use Chisel\Webhooks\LoopbackCheck;
use Chisel\Webhooks\Queue;

defined( 'ABSPATH' ) || exit;

/**
 * Adds tests to Tools > Site Health: whether the site is reachable and current, deliveries arrive,
 * visits work, the sweep goes round, and cron runs.
 */
final class SiteHealth {

	/** Seconds of lateness that are normal for WP-Cron, or a system cron that runs every few minutes. */
	private const CRON_SLACK = 10 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Settings $settings,
		private readonly Notices $notices,
		private readonly Status $status,
		private readonly Targets $targets,
		private readonly Queue $queue,
		private readonly Cron $cron,
		private readonly LoopbackCheck $loopback_check,
		private readonly VisitsHealth $visits,
		private readonly SweepHealth $sweep,
		private readonly RedirectsHealth $redirects = new RedirectsHealth(),
		private readonly CommentsHealth $comments = new CommentsHealth(),
	) {}

	public function register(): void {
		add_filter( 'site_status_tests', $this->add_tests( ... ) );
	}

	/**
	 * Adds the tests. They are direct, so that they also run when the REST API is what is broken.
	 *
	 * @param array<string, array<string, mixed>> $tests Site Health's tests.
	 * @return array<string, array<string, mixed>>
	 */
	private function add_tests( array $tests ): array {
		$checks = array(
			'chisel_site'       => array( __( 'Chisel’s public site', 'chisel' ), $this->site( ... ) ),
			'chisel_deliveries' => array( __( 'Chisel’s deliveries', 'chisel' ), $this->deliveries( ... ) ),
			'chisel_visits'     => array(
				__( 'Chisel’s visits', 'chisel' ),
				fn (): array => self::result( ...$this->visits->check() ),
			),
			'chisel_sweep'      => array(
				__( 'Chisel’s daily check', 'chisel' ),
				fn (): array => self::result( ...$this->sweep->check() ),
			),
			'chisel_redirects'  => array(
				__( 'Chisel’s redirects', 'chisel' ),
				fn (): array => self::result( ...$this->redirects->check() ),
			),
			'chisel_comments'   => array(
				__( 'Chisel’s comment form', 'chisel' ),
				fn (): array => self::result( ...$this->comments->check() ),
			),
			'chisel_cron'       => array( __( 'Chisel’s retries', 'chisel' ), $this->cron( ... ) ),
		);

		foreach ( $checks as $name => list( $label, $check ) ) {
			$tests['direct'][ $name ] = array(
				'label' => $label,
				'test'  => static fn (): array => array( 'test' => $name ) + $check(),
			);
		}

		return $tests;
	}

	/**
	 * Whether the public site is reachable and current.
	 *
	 * @return array<string, mixed>
	 */
	private function site(): array {
		$faults = array_filter( array( $this->notices->site_address_fault(), ...$this->notices->server_faults() ) );

		if ( $faults ) {
			return self::result( 'critical', __( 'Chisel is not set up correctly', 'chisel' ), ...$faults );
		}

		if ( '' === $this->settings->site_url() ) {
			return self::result(
				'recommended',
				__( 'Chisel has no public site yet', 'chisel' ),
				__( 'Enter its address, so that editors can see when their work is live.', 'chisel' )
			);
		}

		$status = $this->status->of_site( Status::CHECK );

		if ( 'live' === $status['state'] ) {
			return self::result(
				'good',
				__( 'The public site is up to date', 'chisel' ),
				__( 'It shows the newest content.', 'chisel' )
			);
		}

		$is_failed = 'failed' === $status['state'];
		$behind    = __( 'The public site does not show the newest content yet', 'chisel' );

		// The tests of deliveries and visits report their own faults.
		if ( isset( $status['cause'] ) && ( $is_failed || ! $this->targets->active() ) ) {
			$pointer = __( 'Another of Chisel’s results on this page gives the reason.', 'chisel' );

			return self::result( 'recommended', $behind, $pointer );
		}

		if ( ! $is_failed ) {
			return self::result( 'recommended', $behind, $status['reason'] ?? __( 'It is being built.', 'chisel' ) );
		}

		return self::result(
			'critical',
			__( 'The public site is unreachable or out of date', 'chisel' ),
			(string) $status['reason'],
			...array_map(
				static fn ( array $item ): string => "{$item['title']}: {$item['reason']}",
				$status['failedItems'] ?? array()
			)
		);
	}

	/**
	 * Whether deliveries arrive.
	 *
	 * @return array<string, mixed>
	 */
	private function deliveries(): array {
		$targets = $this->targets->active();
		$paused  = PausedNotice::message( $this->targets );
		$failing = array();

		foreach ( array_intersect_key( $this->queue->all(), $targets ) as $id => $delivery ) {
			if ( $delivery->has_failed() ) {
				$failing[] = Progress::explain( $targets[ $id ], $delivery );
			}
		}

		if ( $failing ) {
			$label = __( 'Chisel cannot send changes to the public site', 'chisel' );

			return self::result( 'critical', $label, ...$failing );
		}

		if ( null !== $paused ) {
			return self::result( 'recommended', __( 'Chisel’s targets are paused', 'chisel' ), $paused );
		}

		if ( ! $targets ) {
			return self::result(
				'recommended',
				__( 'Chisel has no target', 'chisel' ),
				__(
					'A target is the server, host or pipeline that builds the public site. Until you add one, saving does not start a build.',
					'chisel'
				)
			);
		}

		if ( false === $this->loopback_check->works() ) {
			return self::result(
				'recommended',
				__( 'Chisel cannot send changes in the background', 'chisel' ),
				__(
					'WordPress cannot send a request to itself. Saving may take two seconds longer, and builds at Netlify, GitHub and the like start only when WP-Cron runs or someone has an admin screen open. Ask your host to allow loopback requests.',
					'chisel'
				)
			);
		}

		return self::result(
			'good',
			__( 'Chisel can send changes to the public site', 'chisel' ),
			__( 'Each target gets a webhook when content changes, and none is failing.', 'chisel' )
		);
	}

	/**
	 * Whether WP-Cron keeps up.
	 *
	 * @return array<string, mixed>
	 */
	private function cron(): array {
		$delay = $this->cron->delay();

		if ( $delay <= self::CRON_SLACK ) {
			return self::result(
				'good',
				__( 'WP-Cron runs on time', 'chisel' ),
				__( 'It publishes scheduled posts, and lets Chisel try a failed update again.', 'chisel' )
			);
		}

		return self::result(
			'recommended',
			__( 'WP-Cron is overdue, so Chisel’s retries and scheduled posts are late', 'chisel' ),
			sprintf(
				/* translators: 1: a length of time, 2: a URL. */
				__(
					'It is %1$s behind. WP-Cron runs when someone visits WordPress, and a headless site has few visitors. Have your server request %2$s every minute.',
					'chisel'
				),
				human_time_diff( time() - $delay ),
				site_url( 'wp-cron.php' )
			)
		);
	}

	/**
	 * A result, as Site Health wants it.
	 *
	 * @param string $status `good`, `recommended` or `critical`.
	 * @return array<string, mixed>
	 */
	private static function result( string $status, string $label, string ...$paragraphs ): array {
		$link = sprintf(
			'<a href="%s">%s</a>',
			esc_url( Screen::url() ),
			esc_html__( 'Open the Chisel screen', 'chisel' )
		);

		return array(
			'status'      => $status,
			'label'       => $label,
			'description' => '<p>' . implode( '</p><p>', array_map( 'esc_html', $paragraphs ) ) . '</p>',
			'actions'     => "<p>$link</p>",
			'badge'       => array(
				'label' => 'Chisel',
				'color' => 'blue',
			),
		);
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what one target has yet to be told, and the rules for when to tell it.
 *
 * A target has at most one delivery, and each new change folds into it. This class does no I/O;
 * `Queue` stores it. Times are Unix seconds.
 */
final class Delivery {

	/** Seconds before each retry. After the last, it waits for a new change or for Retry. */
	public const BACKOFF = array( 5, 30, 120, 600, 1800, 7200, 21600, 43200 );

	/** A stream of changes delays a hosted target by at most this many quiet periods. */
	public const MAX_QUIET_PERIODS = 6;

	/** Seconds after which a sender that has shown no sign of life is taken for dead. */
	public const LEASE = 30;

	/**
	 * @param string      $id          The `webhook-id`. Retries keep it. A new change replaces it, because
	 *                                 a receiver could otherwise drop that change as a repeat.
	 * @param Change      $change      All that the target has not confirmed.
	 * @param Change|null $unsent      The part of it that no attempt has carried.
	 * @param float       $changed     When the newest change came.
	 * @param float       $opened      When the oldest unsent change came.
	 * @param float|null  $due         When to try; null when given up.
	 * @param float       $not_before  The end of the pause that the target asked for.
	 * @param int         $failures    Failed attempts since the newest change.
	 * @param string      $error       Why the last attempt failed; '' when it did not.
	 * @param int         $status      The HTTP status of that failure; 0 when there was no reply.
	 * @param float       $failed_at   When that failure was.
	 * @param string      $sender     Who holds the lease.
	 * @param float       $lease_until When the lease runs out.
	 * @param float       $interval    The least seconds between the target's builds.
	 * @param float       $earliest    When that time since its last build is over.
	 */
	public function __construct(
		public string $id = '',
		public Change $change = new Change( array(), false, false ),
		public ?Change $unsent = null,
		public float $changed = 0.0,
		public float $opened = 0.0,
		public ?float $due = null,
		public float $not_before = 0.0,
		public int $failures = 0,
		public string $error = '',
		public int $status = 0,
		public float $failed_at = 0.0,
		public string $sender = '',
		public float $lease_until = 0.0,
		public float $interval = 0.0,
		public float $earliest = 0.0,
	) {}

	/**
	 * Restores a delivery from the queue. A key that is absent has its default, and an unknown one is ignored.
	 *
	 * @param array<string, mixed> $stored From `to_stored()`.
	 */
	public static function from_stored( array $stored ): self {
		return new self(
			id: $stored['id'] ?? '',
			change: Change::from_stored( $stored['change'] ?? array() ),
			unsent: isset( $stored['unsent'] ) ? Change::from_stored( $stored['unsent'] ) : null,
			changed: $stored['changed'] ?? 0.0,
			opened: $stored['opened'] ?? 0.0,
			due: $stored['due'] ?? null,
			not_before: $stored['not_before'] ?? 0.0,
			failures: $stored['failures'] ?? 0,
			error: $stored['error'] ?? '',
			status: $stored['status'] ?? 0,
			failed_at: $stored['failed_at'] ?? 0.0,
			sender: $stored['courier'] ?? '',
			lease_until: $stored['lease_until'] ?? 0.0,
			interval: $stored['interval'] ?? 0.0,
			earliest: $stored['earliest'] ?? 0.0,
		);
	}

	/**
	 * Gives the form in which the queue stores it. The keys are the queue's format, and outlive any renaming here.
	 *
	 * @return array<string, mixed>
	 */
	public function to_stored(): array {
		return array(
			'id'          => $this->id,
			'change'      => $this->change->to_stored(),
			'unsent'      => $this->unsent?->to_stored(),
			'changed'     => $this->changed,
			'opened'      => $this->opened,
			'due'         => $this->due,
			'not_before'  => $this->not_before,
			'failures'    => $this->failures,
			'error'       => $this->error,
			'status'      => $this->status,
			'failed_at'   => $this->failed_at,
			'courier'     => $this->sender,
			'lease_until' => $this->lease_until,
			'interval'    => $this->interval,
			'earliest'    => $this->earliest,
		);
	}

	/**
	 * Folds in a change. That cuts any backoff short, because the target may be back, but not a pause
	 * that the target asked for. A Rebuild does not wait for the target's interval.
	 */
	public function add( Change $change, Pace $pace, float $now ): void {
		$this->id      = 'msg_' . bin2hex( random_bytes( 12 ) );
		$this->opened  = $this->unsent ? $this->opened : $now;
		$this->changed = $now;
		$this->change  = $change->after( $this->change );
		$this->unsent  = $change->after( $this->unsent );

		$this->interval = $pace->interval;
		$this->earliest = $this->change->rebuild ? 0.0 : $pace->last + $pace->interval;

		if ( Outcome::GONE !== $this->status ) {
			$latest = $this->opened + $pace->quiet * self::MAX_QUIET_PERIODS;

			$this->failures = 0;
			$this->due      = max( $this->not_before, $this->earliest, min( $now + $pace->quiet, $latest ) );
		}
	}

	/**
	 * Makes it due at once, because a person said so.
	 */
	public function retry( float $now ): void {
		$this->due        = $now;
		$this->earliest   = 0.0;
		$this->not_before = 0.0;
		$this->failures   = 0;
		$this->status     = 0;
		$this->error      = '';
	}

	/**
	 * Takes or renews the lease. When the delivery is due, that also begins an attempt.
	 *
	 * @return bool False when another sender holds it, or it is given up.
	 */
	public function claim( string $sender, float $now ): bool {
		if ( null === $this->due || ( $sender !== $this->sender && $this->is_held( $now ) ) ) {
			return false;
		}

		$this->sender      = $sender;
		$this->lease_until = $now + self::LEASE;

		if ( $this->due <= $now ) {
			$this->unsent = null;
		}

		return true;
	}

	/**
	 * Gives up the lease.
	 */
	public function release(): void {
		$this->sender      = '';
		$this->lease_until = 0.0;
	}

	/**
	 * Ends an attempt, and its lease.
	 *
	 * @return bool Whether anything is left to deliver.
	 */
	public function settle( Outcome $outcome, float $now ): bool {
		$this->release();
		$this->error      = $outcome->error;
		$this->status     = $outcome->is_delivered() ? 0 : $outcome->status;
		$this->failed_at  = $outcome->is_delivered() ? 0.0 : $now;
		$this->not_before = $outcome->pause ? $now + $outcome->pause : 0.0;

		if ( $outcome->is_delivered() ) {
			$this->change = $this->unsent ?? $this->change;

			if ( $this->interval && ! $this->change->rebuild ) {
				$this->earliest = $now + $this->interval;
				$this->due      = max( $this->due, $this->earliest );
			}

			return null !== $this->unsent;
		}

		// A change that came during the attempt has had no attempt yet, so it keeps its own time.
		$due = $this->unsent ? $this->due : $this->back_off( $now );

		$this->due = null === $due || Outcome::GONE === $this->status ? null : max( $due, $this->not_before );

		return true;
	}

	/**
	 * Whether a sender is at work on it.
	 */
	public function is_held( float $now ): bool {
		return $this->lease_until > $now;
	}

	/**
	 * Whether a sender should be on it now: it is due, or in its quiet period. Later retries are WP-Cron's.
	 */
	public function is_pressing( float $now ): bool {
		$is_quiet = $this->unsent && $this->due > max( $this->not_before, $this->earliest );

		return null !== $this->due && ( $this->due <= $now || $is_quiet );
	}

	/**
	 * Whether it goes out only when someone presses Rebuild.
	 */
	public function waits_for_rebuild(): bool {
		return $this->due >= Pace::NEVER;
	}

	/**
	 * Whether a person should look at it. One lost connection or a requested pause does not count.
	 */
	public function has_failed(): bool {
		$refused = $this->status >= 300 && $this->status < 500 && ! $this->not_before;

		return null === $this->due || $this->failures >= ( $refused ? 1 : 2 );
	}

	/**
	 * Counts a failure, and gives the time of the next attempt. Jitter keeps sites that share a target apart.
	 */
	private function back_off( float $now ): ?float {
		$gap = self::BACKOFF[ $this->failures++ ] ?? null;

		return null === $gap ? null : $now + $gap * random_int( 800, 1200 ) / 1000;
	}
}

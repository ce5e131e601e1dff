<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what an item's last render came to, apart from its JSON.
 *
 * Reasons are stored as codes, which `ResultText` puts in the reader's language.
 */
final class Result {

	/** Seconds before each new try of an item that failed. The last gap repeats. */
	private const BACKOFF = array( 5, 30, 120, 600, 1800, 7200, DAY_IN_SECONDS );

	/**
	 * @param ResultKind   $kind     What the item is on the public site.
	 * @param string       $reason   Why it is withheld; or `server`, if the web server redirects it.
	 * @param int          $status   The HTTP status behind that reason, or of the redirect.
	 * @param string       $url      Where it redirects to.
	 * @param list<string> $warnings What failed in the render, as sentences.
	 * @param bool         $has_form Whether it holds a form that only WordPress can answer.
	 * @param string       $failure  Why the newest render failed. The values above are then those of the last good one.
	 * @param int          $failures How many tries in a row have failed, or have found its page gone.
	 * @param int          $retry_at When to try again, in Unix time; 0 for never.
	 */
	public function __construct(
		public readonly ResultKind $kind = ResultKind::Shown,
		public readonly string $reason = '',
		public readonly int $status = 0,
		public readonly string $url = '',
		public readonly array $warnings = array(),
		public readonly bool $has_form = false,
		public readonly string $failure = '',
		public readonly int $failures = 0,
		public readonly int $retry_at = 0,
	) {}

	public static function withheld( string $reason, int $status = 0 ): self {
		return new self( ResultKind::Withheld, $reason, $status );
	}

	/**
	 * Gives this result after a render that failed.
	 *
	 * @param string $failure One of `Failure`'s, or an HTTP status.
	 */
	public function after_failure( string $failure ): self {
		// A render between two tries, as after a save, does not count as one.
		if ( $failure === $this->failure && $this->retry_at > time() ) {
			return $this;
		}

		// The tries of a rule of the web server's are counted from its first, for `has_lasted()`.
		$is_new = '' === $this->failure
			|| ( $failure !== $this->failure && in_array( $failure, Failure::SERVER_RULES, true ) );

		return $this->with_next_try( $failure, $is_new ? 0 : $this->failures );
	}

	/**
	 * Gives this result of a page that is gone, to be checked again like a failure until the sweep takes over.
	 *
	 * @param self $last The result before.
	 */
	public function to_check_again( self $last ): self {
		if ( ! $this->leads_like( $last ) ) {
			return $this->with_next_try( '', 0 );
		}

		if ( ! $last->retry_at || $last->has_lasted() ) {
			return $this;
		}

		return $this->with_next_try( '', $last->failures );
	}

	/**
	 * Whether this is the last of the quick tries, or a later one.
	 */
	public function has_lasted(): bool {
		return $this->failures >= count( self::BACKOFF ) - 1 && $this->retry_at <= time();
	}

	/**
	 * Gives this result for an item that has never had a page.
	 */
	public function unchecked(): self {
		return ResultKind::Shown === $this->kind ? $this->with( array( 'kind' => ResultKind::Unchecked ) ) : $this;
	}

	public function without_failure(): self {
		$kind = ResultKind::Unchecked === $this->kind ? ResultKind::Shown : $this->kind;

		return new self( $kind, $this->reason, $this->status, $this->url, $this->warnings, $this->has_form );
	}

	/**
	 * Whether the item has a page, and there is nothing to tell anyone. Such a result is not stored.
	 */
	public function is_plain(): bool {
		return ResultKind::Shown === $this->kind && ! $this->warnings && ! $this->has_form && '' === $this->failure;
	}

	/**
	 * Whether only a visit could have found that the item has no page.
	 */
	public function is_turned_away(): bool {
		return ResultKind::Redirect === $this->kind
			|| ( ResultKind::Withheld === $this->kind && 'filter' !== $this->reason );
	}

	/**
	 * Whether the Site would be the same with either result.
	 */
	public function leads_like( self $other ): bool {
		if ( $this->kind !== $other->kind ) {
			return false;
		}

		return $this->url === $other->url && ( '' === $this->url || $this->status === $other->status );
	}

	/**
	 * Restores a result from its row.
	 *
	 * @param array<string, mixed> $details From `details()`.
	 */
	public static function from_stored( string $kind, int $retry_at, array $details ): self {
		return new self(
			kind: ResultKind::tryFrom( $kind ) ?? ResultKind::Withheld,
			reason: $details['reason'] ?? '',
			status: $details['status'] ?? 0,
			url: $details['url'] ?? '',
			warnings: $details['warnings'] ?? array(),
			has_form: $details['has_form'] ?? false,
			failure: $details['failure'] ?? '',
			failures: $details['failures'] ?? 0,
			retry_at: $retry_at,
		);
	}

	/**
	 * Gives the values that have no column of their own.
	 *
	 * @return array<string, mixed>
	 */
	public function details(): array {
		return array(
			'reason'   => $this->reason,
			'status'   => $this->status,
			'url'      => $this->url,
			'warnings' => $this->warnings,
			'has_form' => $this->has_form,
			'failure'  => $this->failure,
			'failures' => $this->failures,
		);
	}

	/**
	 * @param int $tries How many there have been.
	 */
	private function with_next_try( string $failure, int $tries ): self {
		return $this->with(
			array(
				'failure'  => $failure,
				'failures' => $tries + 1,
				'retry_at' => time() + self::BACKOFF[ min( $tries, count( self::BACKOFF ) - 1 ) ],
			)
		);
	}

	/**
	 * @param array<string, mixed> $changes New values, by property.
	 */
	private function with( array $changes ): self {
		return new self( ...$changes + get_object_vars( $this ) );
	}
}

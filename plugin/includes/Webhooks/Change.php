<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what a delivery reports: one change, or several folded together.
 */
final class Change {

	/** IDs only tell the site what to render first, so more would just make the webhook large. */
	public const MAX_IDS = 100;

	/**
	 * @param list<int> $ids     Items that were edited or removed, the newest edit first.
	 * @param bool      $rebuild Whether someone asked for a full rebuild.
	 * @param bool      $wide    Whether something that is not an item changed too.
	 */
	public function __construct(
		public readonly array $ids,
		public readonly bool $rebuild,
		public readonly bool $wide,
	) {}

	/**
	 * The change that `chisel_changed` announces.
	 *
	 * @param int[] $ids     Items that were edited or removed.
	 * @param bool  $rebuild Whether someone asked for a full rebuild.
	 */
	public static function of( array $ids, bool $rebuild = false ): self {
		$first = array_slice( array_values( array_unique( $ids ) ), 0, self::MAX_IDS );

		return new self( $first, $rebuild, array() === $ids );
	}

	/**
	 * Restores a change from the queue.
	 *
	 * @param array<string, mixed> $stored From `to_stored()`.
	 */
	public static function from_stored( array $stored ): self {
		return new self( $stored['ids'] ?? array(), $stored['rebuild'] ?? false, $stored['wide'] ?? false );
	}

	/**
	 * Gives the form in which the queue stores it.
	 *
	 * @return array<string, mixed>
	 */
	public function to_stored(): array {
		return array(
			'ids'     => $this->ids,
			'rebuild' => $this->rebuild,
			'wide'    => $this->wide,
		);
	}

	/**
	 * Gives this change with an earlier one folded in.
	 */
	public function after( ?self $earlier ): self {
		if ( null === $earlier ) {
			return $this;
		}

		return new self(
			self::of( array( ...$this->ids, ...$earlier->ids ) )->ids,
			$this->rebuild || $earlier->rebuild,
			$this->wide || $earlier->wide
		);
	}

	/**
	 * The item, when nothing else changed.
	 */
	public function only_item(): ?int {
		return 1 === count( $this->ids ) && ! $this->rebuild && ! $this->wide ? $this->ids[0] : null;
	}
}

<?php
/**
 * What a delivery reports.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Webhooks;

/**
 * One change, or several folded together.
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
		return new self( array_slice( array_values( array_unique( $ids ) ), 0, self::MAX_IDS ), $rebuild, array() === $ids );
	}

	/**
	 * This change with an earlier one folded in.
	 */
	public function after( ?self $earlier ): self {
		if ( null === $earlier ) {
			return $this;
		}

		return new self( self::of( array( ...$this->ids, ...$earlier->ids ) )->ids, $this->rebuild || $earlier->rebuild, $this->wide || $earlier->wide );
	}

	/**
	 * The item, when nothing else changed.
	 */
	public function only_item(): ?int {
		return 1 === count( $this->ids ) && ! $this->rebuild && ! $this->wide ? $this->ids[0] : null;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

defined( 'ABSPATH' ) || exit;

/**
 * Marks how far a client has read.
 *
 * It names the database, that database's newest revision at the time, and the last row that was
 * read. Many items can share a revision, so a row is named by its revision and its ID.
 */
final class Cursor {

	/**
	 * @param string $epoch    Names the database.
	 * @param int    $head     The newest revision when the cursor was given.
	 * @param string $stamp    Tells that revision from one of the same number after a restore.
	 * @param int    $revision Of the last row that was read.
	 * @param int    $id       Of the last row that was read.
	 */
	public function __construct(
		public readonly string $epoch,
		public readonly int $head,
		public readonly string $stamp,
		public readonly int $revision,
		public readonly int $id = PHP_INT_MAX
	) {}

	/**
	 * Null when the text is no cursor.
	 */
	public static function parse( string $text ): ?self {
		if ( ! preg_match( '/^([0-9a-f]+)-(\d{1,18})-([0-9a-f]+)(?:-(\d{1,18})-(-?\d{1,18}))?\z/', $text, $part ) ) {
			return null;
		}

		return new self(
			$part[1],
			(int) $part[2],
			$part[3],
			(int) ( $part[4] ?? $part[2] ),
			(int) ( $part[5] ?? PHP_INT_MAX )
		);
	}

	/**
	 * The cursor of a reader who stopped at this row.
	 */
	public function at( int $revision, int $id ): self {
		return new self( $this->epoch, $this->head, $this->stamp, $revision, $id );
	}

	/**
	 * Whether the reader has been given this row.
	 */
	public function has_passed( int $revision, int $id ): bool {
		return array( $revision, $id ) <= array( $this->revision, $this->id );
	}

	public function __toString(): string {
		$text = "$this->epoch-$this->head-$this->stamp";

		return PHP_INT_MAX === $this->id ? $text : "$text-$this->revision-$this->id";
	}
}

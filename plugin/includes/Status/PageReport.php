<?php

declare(strict_types=1);

namespace Chisel\Status;

defined( 'ABSPATH' ) || exit;

/**
 * Holds what the public site says of the pages that are not as its cursor says: those that failed, those that a
 * redirect replaces, and the project's own pages while they wait for a build.
 */
final class PageReport {

	/**
	 * @param list<array{reason: string, ids: list<int>}> $failed     Each reason, with the items that it holds for.
	 * @param string|null                                 $own_cursor What the own pages were built from, if older.
	 * @param list<int>                                   $own_ids    The items that own pages stand in for.
	 * @param list<int>                                   $redirected The items whose address a redirect rule has taken.
	 * @param bool                                        $has_archives False for a site of 0.1.0.
	 */
	public function __construct(
		private readonly array $failed = array(),
		public readonly ?string $own_cursor = null,
		private readonly array $own_ids = array(),
		public readonly array $redirected = array(),
		public readonly bool $has_archives = true
	) {}

	/**
	 * @param array<mixed> $manifest `/chisel.json`, which may hold anything.
	 */
	public static function from_manifest( array $manifest ): self {
		$ids    = static fn ( mixed $group ): array => array_values(
			array_filter( (array) ( $group['ids'] ?? null ), 'is_int' )
		);
		$own    = (array) ( $manifest['ownPages'] ?? null );
		$failed = array();

		foreach ( (array) ( $manifest['failed'] ?? null ) as $group ) {
			if ( is_string( $group['reason'] ?? null ) ) {
				$failed[] = array(
					'reason' => mb_substr( $group['reason'], 0, Report::MAX_REASON ),
					'ids'    => $ids( $group ),
				);
			}
		}

		return new self(
			$failed,
			is_string( $own['cursor'] ?? null ) ? $own['cursor'] : null,
			$ids( $own ),
			$ids( $manifest['redirected'] ?? null ),
			true === ( $manifest['archives'] ?? null )
		);
	}

	/**
	 * Gives the same keys as the manifest has, to store.
	 *
	 * @return array<string, mixed>
	 */
	public function to_manifest(): array {
		return array(
			'failed'     => $this->failed,
			'ownPages'   => array(
				'cursor' => $this->own_cursor,
				'ids'    => $this->own_ids,
			),
			'redirected' => array( 'ids' => $this->redirected ),
			'archives'   => $this->has_archives,
		);
	}

	/**
	 * Whether every page is as new as the cursor says.
	 */
	public function is_empty(): bool {
		return ! $this->failed && ! $this->redirected && null === $this->own_cursor;
	}

	/**
	 * @return array<int, string> Why each item failed, by ID.
	 */
	public function failed_items(): array {
		$reasons = array();

		foreach ( $this->failed as $group ) {
			$reasons += array_fill_keys( $group['ids'], $group['reason'] );
		}

		return $reasons;
	}

	/**
	 * Says why a page that is no item's failed, such as a listing; null when none did.
	 */
	public function other_failure(): ?string {
		return array_values(
			array_filter( $this->failed, static fn ( array $group ): bool => ! $group['ids'] )
		)[0]['reason'] ?? null;
	}

	/**
	 * Gives the cursor of an item that an own page stands in for, while that page is old; else null.
	 */
	public function cursor_of( int $id ): ?string {
		return in_array( $id, $this->own_ids, true ) ? $this->own_cursor : null;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Results\Failure;
use Chisel\Support\Database;

defined( 'ABSPATH' ) || exit;

/**
 * Marks the rows that are being rendered, so that a later request can tell which one hung or crashed PHP.
 *
 * Storing a row clears its mark, and so does a new revision. A large batch is marked with one query.
 * If that mark grows old, each of its rows is marked in turn, until the one at fault is known.
 */
final class RenderMarks {

	/** The row is one of many that a request has begun to render. */
	public const IN_BATCH = 1;

	/** The row is the very one that a request is rendering. */
	public const ALONE = 2;

	/** The row has failed, and a request is finding out whether its post now hides text. */
	public const FAILED = 3;

	/**
	 * @param array<int, array{int, bool}> $marks By ID: each row's step, and whether its time is up.
	 */
	private function __construct( private readonly array $marks ) {}

	/**
	 * @param list<int> $ids At most a batch of rows.
	 */
	public static function read( array $ids ): self {
		$sql   = 'SELECT id, render_step, render_began FROM %i WHERE id IN (%l) AND render_step > 0';
		$marks = array();

		foreach ( Database::rows( $sql, ItemTable::name(), $ids ) as list( $id, $step, $began ) ) {
			$marks[ (int) $id ] = array( (int) $step, time() - (int) $began > Failure::MAX_SECONDS );
		}

		return new self( $marks );
	}

	/**
	 * Marks rows. A row that has this step already keeps its time, so that more readers do not give it more time.
	 *
	 * @param list<int> $ids At most a batch of rows.
	 */
	public static function write( array $ids, int $step ): void {
		$sql = 'UPDATE %i SET render_began = %d, render_step = %d WHERE id IN (%l) AND render_step < %d';

		Database::run( $sql, ItemTable::name(), time(), $step, $ids, $step );
	}

	/**
	 * @param list<int> $ids At most a batch of rows.
	 */
	public static function clear( array $ids ): void {
		Database::run( 'UPDATE %i SET render_began = 0, render_step = 0 WHERE id IN (%l)', ItemTable::name(), $ids );
	}

	/**
	 * @return list<int> The rows whose render began too long ago, and never ended.
	 */
	public function overdue(): array {
		return array_keys( array_filter( $this->marks, static fn ( array $mark ): bool => $mark[1] ) );
	}

	/**
	 * Whether the row is known to have failed, so that it must not be rendered again now.
	 */
	public function has_stalled( int $id ): bool {
		list( $step, $is_overdue ) = $this->marks[ $id ] ?? array( 0, false );

		return self::FAILED === $step || ( self::ALONE === $step && $is_overdue );
	}

	/**
	 * Whether even the search for hidden text never ended.
	 */
	public function has_stalled_twice( int $id ): bool {
		return array( self::FAILED, true ) === ( $this->marks[ $id ] ?? null );
	}
}

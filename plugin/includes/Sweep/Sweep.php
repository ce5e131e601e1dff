<?php

declare(strict_types=1);

namespace Chisel\Sweep;

use Chisel\Changes\UnseenChanges;
use Chisel\Results\Blocked;
use Chisel\Revisions\Checks;
use Chisel\Revisions\Clock;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Support\ErrorLog;
use Chisel\Support\Memory;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Checks the whole site against fresh renders, a batch at a time, for the changes that no hook tells of.
 */
final class Sweep {

	/** Seconds after which a batch begins no further chunk of rows. */
	private const MAX_SECONDS = 10;

	/** How many rows are checked together, and the seconds after which no further one of them is begun. */
	private const CHUNK         = 20;
	private const CHUNK_SECONDS = 2;

	private int $changed = 0;

	public function __construct(
		private readonly Rounds $rounds,
		private readonly Revisions $revisions,
		private readonly UnseenChanges $unseen,
		private readonly Rechecker $rechecker
	) {}

	public function register(): void {
		add_action( Rounds::HOOK, $this->run_on_cron( ... ) );
	}

	/**
	 * Runs one batch.
	 *
	 * @return bool Whether the round has ended.
	 * @throws RuntimeException When nothing can be checked for now.
	 */
	public function run_batch(): bool {
		$began    = $this->rounds->begin_batch();
		$allowed  = (int) ini_get( 'max_execution_time' ) ?: INF;
		$deadline = microtime( true ) + min( self::MAX_SECONDS, $allowed / 3 );

		Memory::release();

		$this->revisions->install();
		$this->unseen->check_database();

		$this->changed += $this->unseen->check_rows();

		$rows = array();

		while ( microtime( true ) < $deadline && ! Memory::is_low() ) {
			$last = $rows;
			$rows = Checks::before( $began, self::CHUNK );

			if ( ! $rows ) {
				$this->rounds->end( $began );

				return true;
			}

			// The same rows come again while another request makes visits, and an edit matters more.
			if ( array_keys( $rows ) === array_keys( $last ) || ! $this->check( $rows ) ) {
				break;
			}
		}

		return false;
	}

	/**
	 * Gives the number of rows that this request's batches have given a new revision.
	 */
	public function changed(): int {
		return $this->changed;
	}

	/**
	 * @param array<int, Row> $rows By ID.
	 * @return bool False when someone has saved meanwhile. The read of that edit should not wait for a sweep.
	 */
	private function check( array $rows ): bool {
		$head    = Clock::read()->head();
		$changed = $this->rechecker->run( $rows, self::CHUNK_SECONDS );

		$this->changed += $changed;

		return $changed > 0 || Clock::read()->head() === $head;
	}

	private function run_on_cron(): void {
		try {
			$this->run_batch();
		} catch ( Blocked $error ) {
			$this->rounds->put_off( $error->getMessage() );
		} catch ( RuntimeException $error ) {
			ErrorLog::write( "Chisel's sweep is put off. {$error->getMessage()}" );
			$this->rounds->put_off( $error->getMessage() );
		}
	}
}

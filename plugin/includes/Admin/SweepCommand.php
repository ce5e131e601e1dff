<?php

declare(strict_types=1);

namespace Chisel\Admin;

use Chisel\Rendering\RowRenderer;
use Chisel\Results\ResultsTable;
use Chisel\Results\ResultText;
use Chisel\Revisions\Checks;
use Chisel\Revisions\RowsByResult;
use Chisel\Revisions\WipeGuard;
use Chisel\Support\Database;
use Chisel\Sweep\Rounds;
use Chisel\Sweep\Sweep;
use RuntimeException;
use WP_CLI;

defined( 'ABSPATH' ) || exit;

/**
 * Adds `wp chisel sweep`. WP-CLI prints the command's comment as its help.
 */
final class SweepCommand {

	/** Tells a new process to go on with the round in which the last one died. */
	private const RESUME = 'CHISEL_INTERNAL_RESUME_SWEEP';

	/** Seconds without a single row checked after which the command gives up. */
	private const PATIENCE = 2 * MINUTE_IN_SECONDS;

	public function __construct(
		private readonly Sweep $sweep,
		private readonly Rounds $rounds,
		private readonly RowRenderer $renderer
	) {}

	public function register(): void {
		add_action( 'cli_init', fn () => WP_CLI::add_command( 'chisel sweep', array( $this, 'run' ) ) );
	}

	/**
	 * Checks every item against a fresh render, and publishes what differs.
	 *
	 * It finds changes that WordPress does not announce, such as those of `wp search-replace`.
	 * WP-Cron does the same each day. Exits with 1 if the round could not be ended.
	 */
	public function run(): void {
		if ( ! getenv( self::RESUME ) ) {
			$this->rounds->restart();
		}

		// This comes after all of WordPress's own work on shutdown.
		register_shutdown_function( $this->go_on_after_death( ... ) );

		try {
			$this->run_round();
		} catch ( RuntimeException $error ) {
			WP_CLI::error( $error->getMessage() );
		}

		if ( WipeGuard::is_keeping() ) {
			WP_CLI::warning( WipeGuard::message() );
		}

		foreach ( ResultsTable::find( RowsByResult::failed( Database::BATCH ) ) as $id => $result ) {
			WP_CLI::warning(
				/* translators: 1: an item's ID, 2: one or two sentences. */
				sprintf( __( 'Item %1$d has failed. %2$s', 'chisel' ), $id, ResultText::cause( $result ) )
			);
		}

		$changed = $this->sweep->changed();

		/* translators: %d: a number. */
		$found = _n( 'The sweep found %d change.', 'The sweep found %d changes.', $changed, 'chisel' );

		WP_CLI::success( sprintf( $found, $changed ) );
	}

	/**
	 * @throws RuntimeException When nothing can be checked, or batch after batch checks nothing.
	 */
	private function run_round(): void {
		$deadline = time() + self::PATIENCE;

		$left = null;

		while ( ! $this->sweep->run_batch() ) {
			// The pause lets the read of an edit make its visits.
			sleep( 1 );

			$before = $left;
			$left   = Checks::count_before( $this->rounds->begin_batch() );

			if ( $left !== $before ) {
				$deadline = time() + self::PATIENCE;

				/* translators: %d: a number. */
				WP_CLI::log( sprintf( __( 'Left to check: %d', 'chisel' ), $left ) );
			} elseif ( time() > $deadline ) {
				throw new RuntimeException( esc_html__( 'The sweep makes no progress. Try again later.', 'chisel' ) );
			}
		}
	}

	/**
	 * Hands the round to a new process when an item has ended this one, with `exit` or a fatal error.
	 */
	private function go_on_after_death(): void {
		if ( ! $this->renderer->has_died() ) {
			return;
		}

		WP_CLI::warning( __( 'An item ended PHP’s process. The sweep goes on in a new one.', 'chisel' ) );
		putenv( self::RESUME . '=1' ); // phpcs:ignore WordPress.PHP.DiscouragedPHPFunctions

		// If the new process fails, this one ends with its code.
		WP_CLI::runcommand( 'chisel sweep' );
		WP_CLI::halt( 0 );
	}
}

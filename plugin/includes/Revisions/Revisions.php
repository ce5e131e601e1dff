<?php

declare(strict_types=1);

namespace Chisel\Revisions;

use Chisel\Settings\Settings;
use Chisel\Settings\Visibility;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Gives items new revisions, and compares cursors with them.
 *
 * The object keeps no state, so it follows `switch_to_blog()`.
 */
final class Revisions {

	private const ATTEMPTS = 12;

	public readonly Setup $setup;

	public function __construct( private readonly Visibility $visibility = new Visibility( new Settings() ) ) {
		$this->setup = new Setup( $visibility );
	}

	/**
	 * The cursor of a reader who has everything.
	 */
	public function cursor(): string {
		$this->install();

		return (string) Clock::read()->cursor();
	}

	public function is_current( string $cursor ): bool {
		return $this->cursor() === $cursor;
	}

	/**
	 * Whether a site that was built at this cursor shows the item's newest revision.
	 */
	public function covers( string $cursor, int $id ): bool {
		$this->install();

		$place = Cursor::parse( $cursor );
		$row   = ItemTable::find( array( $id ) )[ $id ] ?? null;

		return $place && $row && $place->has_passed( $row->revision, $id ) && Clock::read()->knows( $place );
	}

	/**
	 * Touches everything, and asks for a full rebuild of the public site.
	 */
	public function rebuild(): void {
		$this->touch_all( is_rebuild: true );

		/**
		 * Fires when a rebuild has been asked for. `chisel_changed` follows at the end of the request.
		 */
		do_action( 'chisel_rebuild_requested' );
	}

	/**
	 * Makes and fills the tables if this site has none, or migrates them if they are of another format.
	 */
	public function install(): void {
		if ( ! $this->setup->is_installed() ) {
			$this->touch_all();
		}
	}

	/**
	 * Gives every public post a new revision, in the database alone, so memory does not grow with the site.
	 */
	public function touch_all( bool $is_rebuild = false ): void {
		if ( ! $this->setup->is_installed() ) {
			Tables::install();
			WipeGuard::install();
		}

		// A migration keeps the clock, so that clients keep their cursors.
		if ( null === $this->setup->version() ) {
			Clock::start();
		}

		$types   = $this->setup->current_types();
		$is_wipe = WipeGuard::check();

		// Saved before the rows, so that a request which reads a new row can tell that its settings are old.
		$this->setup->save( $is_rebuild );

		try {
			$this->commit(
				static function ( int $revision ) use ( $types, $is_wipe ): void {
					ItemTable::publish( $revision, $types, null );
					ItemTable::remove( $revision, $types, null, $is_wipe );
				}
			);
		} catch ( RuntimeException $error ) {
			$this->setup->forget();
			throw $error;
		}
	}

	/**
	 * Lets every page go that `WipeGuard` keeps, however many they are, because an administrator said so.
	 */
	public function confirm_removal(): void {
		$types = $this->setup->types();
		$held  = WipeGuard::held();

		WipeGuard::confirm();

		$this->commit(
			static function ( int $revision ) use ( $types, $held ): void {
				ItemTable::remove( $revision, $types, null );
				ItemTable::touch( $revision, array( ItemTable::SITE, ...$held ) );
			}
		);
	}

	/**
	 * Gives one new revision to some rows.
	 *
	 * @param list<int> $touched   Rows that show something which changed.
	 * @param list<int> $published Posts that are public now.
	 * @param list<int> $removed   Posts that were public.
	 */
	public function touch( array $touched, array $published = array(), array $removed = array() ): void {
		$types = $this->setup->types();

		$this->commit(
			static function ( int $revision ) use ( $types, $touched, $published, $removed ): void {
				ItemTable::publish( $revision, $types, $published );
				ItemTable::remove( $revision, $types, $removed );
				ItemTable::touch( $revision, $touched );
			}
		);
	}

	/**
	 * Adds and removes archives' rows, so that just these are live.
	 *
	 * @param list<int> $ids Archives.
	 */
	public function keep_archives( array $ids ): void {
		$live    = ItemTable::archives();
		$added   = array_values( array_diff( $ids, $live ) );
		$removed = array_values( array_diff( $live, $ids ) );

		if ( ! $added && ! $removed ) {
			return;
		}

		$this->commit(
			static function ( int $revision ) use ( $added, $removed ): void {
				ItemTable::add( $revision, $added );
				ItemTable::remove( $revision, array(), $removed );
			}
		);
	}

	/**
	 * Writes rows under a revision beyond the clock, then moves the clock to it. If another save got
	 * there first, a cursor may have passed the rows, so they are written again: further ahead each
	 * time, so that quick saves cannot starve a slow one.
	 *
	 * @param callable(int): void $write Writes the rows.
	 * @throws RuntimeException When the database keeps refusing.
	 */
	private function commit( callable $write ): void {
		$failure = new RuntimeException( 'Chisel could not take a new revision: other saves kept coming first.' );

		for ( $attempt = 0; $attempt < self::ATTEMPTS; $attempt++ ) {
			try {
				$clock    = Clock::read();
				$revision = $clock->head() + 2 ** $attempt;
				$write( $revision );

				if ( $clock->move_to( $revision ) ) {
					return;
				}
			} catch ( RuntimeException $error ) {
				// A deadlock is gone by the next attempt, so only the last error is thrown.
				$failure = $error;
			}
		}

		throw $failure;
	}
}

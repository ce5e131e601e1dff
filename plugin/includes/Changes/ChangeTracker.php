<?php

declare(strict_types=1);

namespace Chisel\Changes;

use Chisel\Revisions\Revisions;
use Chisel\Support\ErrorLog;
use Chisel\Tracing\AnonymousRequest;
use Throwable;

defined( 'ABSPATH' ) || exit;

/**
 * Gathers a request's changes, applies them when it ends, and then fires `chisel_changed` once.
 *
 * Changes are kept by site, because a request can switch between the sites of a network.
 */
final class ChangeTracker {

	/** @var array<int, PendingChanges> By site. */
	private array $pending = array();

	/** @var array<int, array{ids: list<int>, rebuild: bool}> By site: applied, but not yet announced. */
	private array $news = array();

	public function __construct(
		private readonly Revisions $revisions,
		private readonly AffectedItems $affected,
		private readonly AnonymousRequest $anonymous
	) {}

	public function register(): void {
		add_action( 'chisel_rebuild_requested', fn () => $this->announce( array(), true ) );
		add_action( 'chisel_flush', $this->flush( ... ) );
		add_action( 'shutdown', $this->flush( ... ), 1 );

		// Some plugins save on shutdown themselves. Webhooks go out at the priority after this one.
		add_action( 'shutdown', $this->flush( ... ), PHP_INT_MAX - 1 );
		add_action( 'shutdown', $this->flush( ... ), PHP_INT_MAX );
	}

	/**
	 * Gives the object in which to note a change. What a render writes is dropped, because every read
	 * would otherwise start a build.
	 */
	public function pending(): PendingChanges {
		if ( $this->anonymous->is_active() ) {
			return new PendingChanges();
		}

		return $this->pending[ get_current_blog_id() ] ??= new PendingChanges();
	}

	/**
	 * Moves the current site's revisions now.
	 */
	public function apply(): void {
		$pending = $this->pending[ get_current_blog_id() ] ?? null;
		unset( $this->pending[ get_current_blog_id() ] );

		if ( ! $pending || ! $this->revisions->setup->is_installed() ) {
			return;
		}

		try {
			$ids = $this->affected->apply( $pending );
		} catch ( Throwable $error ) {
			// The database or a plugin's filter has failed. Starting anew leaves no withdrawn post live.
			ErrorLog::write( "Chisel could not note a change, and starts anew: $error" );
			$this->revisions->setup->forget();
			$ids = array();
		}

		if ( null !== $ids ) {
			$this->announce( $ids );
		}
	}

	/**
	 * Has `chisel_changed` fire for the current site.
	 *
	 * @param list<int> $ids The items that were themselves edited or removed.
	 */
	public function announce( array $ids, bool $rebuild = false ): void {
		$news = $this->news[ get_current_blog_id() ] ?? null;

		$this->news[ get_current_blog_id() ] = array(
			'ids'     => array_values( array_unique( array_merge( $news['ids'] ?? array(), $ids ) ) ),
			'rebuild' => $rebuild || ( $news['rebuild'] ?? false ),
		);
	}

	private function flush(): void {
		foreach ( array_keys( $this->pending + $this->news ) as $site ) {
			$is_other = get_current_blog_id() !== $site;

			// The site may have been deleted in this request.
			if ( ! $is_other || ( get_site( $site ) && switch_to_blog( $site ) ) ) {
				$this->flush_site( $site );

				if ( $is_other ) {
					restore_current_blog();
				}
			}
		}
	}

	private function flush_site( int $site ): void {
		$this->apply();

		$news = $this->news[ $site ] ?? null;
		unset( $this->news[ $site ] );

		if ( $news ) {
			/**
			 * Fires at the end of a request that changed what a visitor can see.
			 *
			 * @param int[] $ids     The items that were themselves edited or removed. May be empty.
			 * @param bool  $rebuild Whether a full rebuild was asked for.
			 */
			do_action( 'chisel_changed', $news['ids'], $news['rebuild'] );
		}
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Changes\Recorder;
use Chisel\Items\ItemCaches;
use Chisel\Items\ItemRenderer;
use Chisel\Render\AnonymousRequest;
use Chisel\Render\Guard;
use Chisel\Render\Trace;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Revisions;
use Chisel\Revisions\Row;
use Chisel\Settings\Visibility;
use Chisel\Site\SiteRenderer;
use Chisel\Support\Memory;
use RuntimeException;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Gives the JSON of rows, and renders the rows that have none.
 *
 * Stored JSON is passed on as text, and never decoded.
 */
final class StoredJson {

	/** How much one request renders, in JSON and in seconds. */
	public const MAX_BYTES    = 8 * MB_IN_BYTES;
	private const MAX_SECONDS = 8;

	/** How many posts are loaded, and stored, together. */
	private const BATCH = 100;

	/** Stores the renders of the read that is under way. */
	private JsonWriter $writer;

	/** @var array{Row, WP_Post, Trace, Guard}|null What is being rendered. */
	private ?array $current = null;

	private bool $has_died = false;

	public function __construct(
		private readonly Revisions $revisions,
		private readonly Recorder $recorder,
		private readonly Visibility $visibility,
		private readonly AnonymousRequest $anonymous,
		private readonly ItemRenderer $items,
		private readonly SiteRenderer $site
	) {}

	/**
	 * @param array<int, Row> $rows By ID, in the order in which to render them.
	 * @param int             $head The clock before they were read.
	 * @return array<int, string|null> By ID. Null for a post that is not public; absent for a row not reached.
	 */
	public function read( array $rows, int $head ): array {
		$rendered = array_filter( $rows, static fn ( Row $row ): bool => $row->bytes > 0 );
		$json     = ItemTable::json( array_keys( $rendered ) );
		$missing  = array_diff_key( $rows, $json );

		if ( ! $missing || $this->has_died || $this->revisions->setup->is_behind() ) {
			return $json;
		}

		$this->writer = new JsonWriter( $this->revisions, $this->recorder, $head );

		return $json + $this->anonymous->run( fn (): array => $this->render( $missing ) );
	}

	/**
	 * Whether an item's render has begun and not ended.
	 */
	public function is_rendering(): bool {
		return null !== $this->current;
	}

	/**
	 * Stores what can be had of the item in whose render the request has died, so that the item
	 * blocks no other. Nothing more is rendered in this request.
	 */
	public function recover(): void {
		if ( ! $this->current ) {
			return;
		}

		list( $row, $post, $trace, $guard ) = $this->current;

		$this->has_died = true;
		$can_retry      = $guard->note_death();

		if ( ! $can_retry && ! $this->items->works() ) {
			return;
		}

		$bare = array_replace( $this->items->bare( $post ), array( 'warnings' => $guard->warnings() ) );

		// The bare item is stored first, in case the second try dies too.
		$this->writer->add( $row, $bare, $trace );
		$this->writer->save();

		if ( $can_retry ) {
			$this->writer->add( $row, $this->items->render( $post, $trace, $guard ), $trace );
			$this->writer->save();
		}
	}

	/**
	 * @param array<int, Row> $rows By ID.
	 * @return array<int, string|null>
	 */
	private function render( array $rows ): array {
		$allowed  = (int) ini_get( 'max_execution_time' ) ?: INF;
		$deadline = microtime( true ) + min( self::MAX_SECONDS, $allowed / 3 );
		$json     = array();
		$bytes    = 0;

		foreach ( array_chunk( $rows, self::BATCH, true ) as $batch ) {
			// Whatever was loaded before the rows were read may be older than their revisions.
			Memory::release();
			ItemCaches::prime( array_filter( array_keys( $batch ) ) );

			foreach ( $batch as $id => $row ) {
				$json[ $id ] = ItemTable::SITE === $id ? $this->render_site( $row ) : $this->render_item( $row );
				$bytes      += strlen( (string) $json[ $id ] );

				if ( $id && ( $bytes > self::MAX_BYTES || microtime( true ) > $deadline || Memory::is_low() ) ) {
					$this->writer->save();

					return $json;
				}
			}

			$this->writer->save();
		}

		return $json;
	}

	/**
	 * @throws RuntimeException When every item would come out empty. The last good site is better.
	 */
	private function render_item( Row $row ): ?string {
		$post = $this->visibility->item( $row->id );

		if ( ! $post ) {
			return null;
		}

		$trace = new Trace( $post->ID );
		$guard = new Guard( $post->ID, $trace );

		$this->current = array( $row, $post, $trace, $guard );
		$item          = $this->items->render( $post, $trace, $guard );
		$this->current = null;

		if ( $guard->warnings() && '' === $item['content'] && ! $this->items->works() ) {
			throw new RuntimeException( 'Chisel serves no items, since a plugin or the theme fails on all content.' );
		}

		return $this->writer->add( $row, $item, $trace );
	}

	/**
	 * @throws RuntimeException When a plugin fails in it.
	 */
	private function render_site( Row $row ): string {
		$trace = new Trace( ItemTable::SITE );
		$site  = ( new Guard( ItemTable::SITE, $trace ) )->run( fn (): array => $this->site->render( $trace ) );

		if ( null === $site ) {
			throw new RuntimeException( 'Chisel could not render the site\'s menus, terms or styles.' );
		}

		return $this->writer->add( $row, $site, $trace );
	}
}

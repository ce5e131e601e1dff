<?php

declare(strict_types=1);

namespace Chisel\Reading;

use Chisel\Items\ItemRenderer;
use Chisel\Render\Guard;
use Chisel\Render\Trace;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Site\SiteRenderer;
use Chisel\Visits\VisitPolicy;
use RuntimeException;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Renders the site, and items that are not visited, in the current request.
 */
final class DirectRows {

	/** @var array{Row, WP_Post, Trace, Guard, JsonWriter}|null What is being rendered. */
	private ?array $current = null;

	public function __construct(
		private readonly ItemRenderer $items,
		private readonly SiteRenderer $site,
		private readonly VisitPolicy $policy
	) {}

	/**
	 * @throws RuntimeException When every item would come out empty. The last good site is better.
	 */
	public function render_item( Row $row, WP_Post $post, Trace $trace, JsonWriter $writer ): void {
		$guard = new Guard( $post->ID, $trace );

		$this->current = array( $row, $post, $trace, $guard, $writer );
		$item          = $this->items->render( $post, $trace, $guard );
		$this->current = null;

		if ( $guard->warnings() && '' === $item['content'] && ! $this->items->works() ) {
			throw new RuntimeException( 'Chisel serves no items, since a plugin or the theme fails on all content.' );
		}

		$writer->add_item( $row, $item, $trace );
	}

	/**
	 * @throws RuntimeException When a plugin fails in it.
	 */
	public function render_site( Row $row, JsonWriter $writer ): void {
		$trace = new Trace( ItemTable::SITE );
		$site  = ( new Guard( ItemTable::SITE, $trace ) )->run( fn (): array => $this->site->render( $trace ) );

		if ( null === $site ) {
			throw new RuntimeException( 'Chisel could not render the site\'s menus, terms or styles.' );
		}

		$writer->add_site( $row, $site, $trace, $this->policy->visits_archives() ? Archive::ids_of( $site ) : array() );
	}

	/**
	 * Whether an item's render has begun and not ended.
	 */
	public function is_rendering(): bool {
		return null !== $this->current;
	}

	/**
	 * Stores what can be had of the item in whose render the request has died, so that the item blocks no other.
	 */
	public function recover(): void {
		if ( ! $this->current ) {
			return;
		}

		list( $row, $post, $trace, $guard, $writer ) = $this->current;

		$can_retry = $guard->note_death();

		if ( ! $can_retry && ! $this->items->works() ) {
			return;
		}

		$bare = array_replace( $this->items->bare( $post ), array( 'warnings' => $guard->warnings() ) );

		// The bare item is stored first, in case the second try dies too.
		$writer->add_item( $row, $bare, $trace );
		$writer->save();

		if ( $can_retry ) {
			$writer->add_item( $row, $this->items->render( $post, $trace, $guard ), $trace );
			$writer->save();
		}
	}
}

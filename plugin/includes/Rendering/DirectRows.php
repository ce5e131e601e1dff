<?php

declare(strict_types=1);

namespace Chisel\Rendering;

use Chisel\Items\ItemRenderer;
use Chisel\Results\Failure;
use Chisel\Revisions\ItemTable;
use Chisel\Revisions\Row;
use Chisel\Site\Archive;
use Chisel\Site\SiteRenderer;
use Chisel\Support\Database;
use Chisel\Support\Text;
use Chisel\Tracing\Guard;
use Chisel\Tracing\LeftOut;
use Chisel\Tracing\Trace;
use Chisel\Visits\VisitPolicy;
use WP_Post;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged.

/**
 * Renders the site, and items that are not visited, in the current request.
 */
final class DirectRows {

	/** @var array{WP_Post, Trace, Guard}|null The item that is being rendered. */
	private ?array $current = null;

	public function __construct(
		private readonly ItemRenderer $items,
		private readonly SiteRenderer $site,
		private readonly VisitPolicy $policy
	) {}

	/**
	 * @throws RenderFailed When a plugin or the theme fails on the item as a whole.
	 */
	public function render_item( Row $row, WP_Post $post, Trace $trace, RenderBuffer $buffer ): void {
		$guard = new Guard( $post->ID, $trace );

		$this->current = array( $post, $trace, $guard );
		$item          = $this->items->render( $post, $trace, $guard );
		$this->current = null;

		if ( '' !== $guard->failure() ) {
			$content = Failure::INVALID === $guard->failure() ? (string) $item['content'] : null;

			throw new RenderFailed( $guard->failure(), content: $content );
		}

		$buffer->add_item( $row, $item, $trace );
	}

	/**
	 * @throws RenderFailed When a plugin fails in it.
	 */
	public function render_site( Row $row, RenderBuffer $buffer ): void {
		$trace = new Trace( ItemTable::SITE );
		$site  = ( new Guard( ItemTable::SITE, $trace ) )->run( fn (): array => $this->site->render( $trace ) );

		if ( null === $site ) {
			throw new RenderFailed( Failure::FATAL );
		}

		$json = Text::json( $site );

		if ( ! Database::can_hold( $json ) ) {
			throw new RenderFailed( Failure::TOO_LARGE, 'It needs ' . strlen( $json ) . ' bytes.' );
		}

		$archives = $this->policy->visits_archives() ? Archive::ids_of( $site ) : array();

		$buffer->add( $row, $json, $trace, archives: $archives );
	}

	/**
	 * Notes that the request has died.
	 *
	 * @return LeftOut|null What a render must leave out to get past the culprit; null when nothing is known to do.
	 */
	public function note_death(): ?LeftOut {
		return $this->current ? $this->current[2]->note_death() : null;
	}

	/**
	 * Renders the item in which the request has died once more, without plugins' shortcodes and blocks.
	 *
	 * @return array<string, mixed>|null Null when that fails too.
	 */
	public function render_after_death(): ?array {
		if ( ! $this->current ) {
			return null;
		}

		list( $post, $trace, $guard ) = $this->current;

		$item = $this->items->render( $post, $trace, $guard );

		return '' === $guard->failure() ? $item : null;
	}
}

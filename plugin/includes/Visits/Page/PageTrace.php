<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Hooks;
use Chisel\Tracing\Dependency;
use Chisel\Tracing\OptionReads;
use Chisel\Tracing\Trace;

defined( 'ABSPATH' ) || exit;

/**
 * Records the options and meta that decide who sees a visited page, and what its head and comments hold.
 *
 * The theme's menus and sidebars stay behind, so the posts and terms that they list are not recorded.
 */
final class PageTrace {

	/** The hooks of a template that reach the item: those of its head, and those that can hide its comments. */
	private const KEPT_HOOKS = '#^(wp_head$|comments_(open|array|template)$|the_comments$'
		. '|render_block_core/(post-)?comment)#';

	/** @var list<string> The dependencies that the visit itself changed. */
	private array $written = array();

	private bool $has_written_other_post = false;

	public function __construct(
		private readonly int $item,
		private readonly Trace $trace,
		private readonly TemplateWatcher $template,
	) {}

	public function register(): void {
		// What plugins read as they load says nothing about one page.
		add_action( 'wp_loaded', $this->listen( ... ), PHP_INT_MAX );

		foreach ( array( 'added', 'updated', 'deleted' ) as $change ) {
			add_action( "{$change}_option", $this->note_option( ... ) );
			add_action( "{$change}_post_meta", $this->note_meta( ... ), 10, 3 );
		}

		// A write that another request has just made changes no row, so only the action before it fires.
		add_action( 'update_post_meta', $this->note_meta( ... ), 10, 3 );
	}

	/**
	 * Gives the page's dependencies, less what a page view writes: a counter, or a cache.
	 *
	 * @return list<string>
	 */
	public function dependencies(): array {
		$this->trace->remove( ...$this->written );

		return $this->trace->dependencies();
	}

	/**
	 * Whether the visit wrote another post's meta, as a page builder does when it makes the styles that pages share.
	 */
	public function has_written_other_post(): bool {
		return $this->has_written_other_post;
	}

	private function listen(): void {
		Hooks::add( OptionReads::by_other_code( $this->trace ) );
		add_filter( 'get_post_metadata', $this->note_read( ... ), 10, 3 );
		add_filter( 'get_term_metadata', $this->note_read( ... ), 10, 3 );
	}

	private function note_read( mixed $value, mixed $id, mixed $key = '' ): mixed {
		$is_in_frame = $this->template->has_begun() && ! preg_grep( self::KEPT_HOOKS, $GLOBALS['wp_current_filter'] );

		// A plugin that reads all of some post's meta on every page would have each edit of it reach them all.
		if ( $is_in_frame || '' === $key ) {
			return $value;
		}

		if ( 'get_post_metadata' === current_filter() ) {
			$this->trace->post_meta( $id, $key );
		} else {
			$this->trace->term_meta( $id, $key );
		}

		return $value;
	}

	private function note_option( mixed $name ): void {
		array_push( $this->written, Dependency::option( (string) $name ), Dependency::filter_option( (string) $name ) );
	}

	private function note_meta( mixed $meta_id, mixed $id, mixed $key ): void {
		$this->written[] = Dependency::post_meta( (int) $id, (string) $key );

		if ( (int) $id !== $this->item ) {
			$this->has_written_other_post = true;
		}
	}
}

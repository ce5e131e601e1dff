<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Support\Owner;
use Stringable;
use WP_Query;

use const Chisel\FILE;

defined( 'ABSPATH' ) || exit;

/**
 * Watches how WordPress answers a visit: what its query finds, whose template it loads, and what that prints.
 */
final class TemplateWatcher {

	/** What the template printed, before any output buffer that was opened earlier could change it. */
	private ?string $output = null;

	/** @var list<mixed> The template that WordPress chose, before `template_include`. */
	private array $chosen = array();

	private string $file = '';

	private bool $is_themes = false;

	private bool $has_ended = false;

	private bool $has_looped = false;

	/** Whether the main query found the item before any filter could hide it; null until that query has run. */
	private ?bool $has_found = null;

	/**
	 * @param int $item The post that is being visited, or 0.
	 */
	public function __construct( private readonly int $item ) {}

	public function register(): void {
		add_filter( 'posts_results', $this->note_results( ... ), PHP_INT_MIN + 1, 2 );
		add_action( 'loop_start', $this->note_loop( ... ) );
		add_filter( 'template_include', $this->note_chosen( ... ), PHP_INT_MIN );
	}

	/**
	 * Whether a template has begun to load.
	 */
	public function has_begun(): bool {
		return null !== $this->output;
	}

	/**
	 * Gives what the template printed; null when none was loaded. Flush the output buffers first.
	 */
	public function output(): ?string {
		return $this->output;
	}

	/**
	 * Gives the path of the template; '' when none was loaded.
	 */
	public function file(): string {
		return $this->file;
	}

	/**
	 * Whether the template that WordPress chose from the theme ran to its end, so that no plugin took the page over.
	 */
	public function is_themes_page(): bool {
		return $this->is_themes && $this->has_ended;
	}

	/**
	 * Whether some template ran the main loop, as one that shows the queried posts does.
	 */
	public function has_looped(): bool {
		return $this->has_looped && $this->has_ended;
	}

	/**
	 * Whether the address led WordPress's query to something other than the item, or to nothing.
	 */
	public function has_missed(): bool {
		return $this->item && false === $this->has_found && ! self::is_listing_of( $this->item );
	}

	/**
	 * Whether the page is a listing that has the item as its introduction, such as the posts page or a shop.
	 */
	public static function is_listing_of( int $item ): bool {
		if ( is_home() ) {
			return get_queried_object_id() === $item;
		}

		return is_post_type_archive() && 'page' === get_post_type( $item );
	}

	private function note_results( mixed $posts, WP_Query $query ): mixed {
		if ( $query->is_main_query() ) {
			// A gate may hide the item by leaving it out of the query, which would not stop a query for its ID.
			$left_out = wp_parse_id_list( $query->get( 'post__not_in' ) );
			$ids      = array( ...array_column( (array) $posts, 'ID' ), ...$left_out );

			$this->has_found ??= $query->is_singular() && in_array( $this->item, $ids, true );
		}

		return $posts;
	}

	private function note_loop( WP_Query $query ): void {
		$this->has_looped = $this->has_looped || $query->is_main_query();
	}

	private function note_chosen( mixed $template ): mixed {
		$this->chosen = self::identify( $template );

		// Added only now, so that it comes after every other filter.
		add_filter( 'template_include', $this->wrap( ... ), PHP_INT_MAX );

		return $template;
	}

	private function wrap( mixed $template ): mixed {
		$this->file   = is_string( $template ) || $template instanceof Stringable ? (string) $template : '';
		$this->output = '';

		$is_unchanged    = self::identify( $template ) === $this->chosen;
		$this->is_themes = $is_unchanged && ( '' === $this->file || Owner::Plugin !== Owner::of_file( $this->file ) );

		ob_start( $this->copy_output( ... ) );

		if ( ! is_file( $this->file ) ) {
			$this->has_ended = true;

			return $template;
		}

		add_filter( 'chisel_internal_template', fn (): string => $this->file );
		add_action( 'chisel_internal_template_ended', $this->note_end( ... ) );

		return dirname( FILE ) . '/includes/visit-template.php';
	}

	private function note_end(): void {
		$this->has_ended = true;
	}

	private function copy_output( string $output, int $phase ): string {
		if ( ! ( $phase & PHP_OUTPUT_HANDLER_CLEAN ) ) {
			$this->output .= $output;
		}

		return $output;
	}

	/**
	 * @return list<mixed> What tells one template from another. All block templates share one file.
	 */
	private static function identify( mixed $template ): array {
		return array(
			$template,
			$GLOBALS['_wp_current_template_id'] ?? null,
			$GLOBALS['_wp_current_template_content'] ?? null,
		);
	}
}

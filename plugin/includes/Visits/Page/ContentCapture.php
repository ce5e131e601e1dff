<?php

declare(strict_types=1);

namespace Chisel\Visits\Page;

use Chisel\Items\ContentFilters;
use Chisel\Items\GeneratedCss;
use Chisel\Items\Markup;
use Chisel\Support\Hooks;
use Chisel\Tracing\Guard;
use Chisel\Tracing\Loop;
use Chisel\Tracing\PostReads;
use Chisel\Tracing\Trace;
use Closure;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/**
 * Marks each run of `the_content` for the visited item, so that its result can be found on the page.
 *
 * A page may run that filter several times, and print only some results, or none.
 */
final class ContentCapture {

	/** A rule marks each end of a result. Minifiers drop comments, and tidiers drop elements that are empty. */
	private const MARK = '<hr data-chisel-%s="%d">';

	/** Matches a mark, however it has been respelled. Captures its kind and its number. */
	private const ANY_MARK = '#<hr\b[^>]*?\sdata-chisel-(start|end)\s*=\s*["\']?(\d+)[^>]*>#i';

	/** @var list<Markup> The result of each run. */
	private array $runs = array();

	/** The longest result that was made for the page itself, and not before its template or for its head. */
	private ?string $rendered_for_page = null;

	/**
	 * The run that is under way.
	 *
	 * @var array{depth: int, filters: ContentFilters, inline: array<mixed>, stop: list<Closure>}|null
	 */
	private ?array $running = null;

	public function __construct(
		private readonly int $item,
		private readonly Trace $trace,
		private readonly Guard $guard,
	) {}

	public function register(): void {
		add_filter( 'content_pagination', $this->join_pages( ... ), PHP_INT_MIN, 2 );
		add_filter( 'the_content', $this->begin( ... ), PHP_INT_MIN );
	}

	/**
	 * Finds the content on a page, as it was sent. Of several results, the longest is taken.
	 *
	 * @param string $sent The page as it left WordPress, after plugins' output buffers.
	 * @return Markup|null Null when the content is not on the page.
	 */
	public function printed_on( string $sent ): ?Markup {
		$kept = array_intersect_key( self::marked( $sent ), $this->runs );

		if ( ! $kept ) {
			return null;
		}

		uasort( $kept, static fn ( string $a, string $b ): int => strlen( $b ) <=> strlen( $a ) );

		$index = (int) array_key_first( $kept );
		$run   = $this->runs[ $index ];
		$html  = $kept[ $index ];

		return SameHtml::is_same( $run->html, $html ) ? $run : new Markup( $html, $run->css, $run->blocks );
	}

	/**
	 * Gives the content that the template has had rendered, whether or not it is on the page; null when there is none.
	 */
	public function rendered_for_page(): ?string {
		return $this->rendered_for_page;
	}

	/**
	 * Whether a page holds the content's marks.
	 */
	public static function is_on( string $page ): bool {
		return (bool) self::marked( $page );
	}

	/**
	 * Gives a page less the content.
	 */
	public static function remove_from( string $page ): string {
		foreach ( self::marked( $page ) as $html ) {
			$page = str_replace( $html, '', $page );
		}

		return $page;
	}

	/**
	 * Renders the content for a page whose template did not, in the request's own main query.
	 */
	public function render( WP_Post $post ): Markup {
		$query = $GLOBALS['wp_the_query'];

		$render = static function (): string {
			/** This filter is documented in wp-includes/post-template.php */
			return (string) apply_filters( 'the_content', get_the_content() );
		};

		if ( $query->is_singular() ) {
			// phpcs:ignore WordPress.WP.DiscouragedFunctions -- The template may have left its own query.
			wp_reset_query();
			$query->rewind_posts();
			$query->the_post();

			$html = $render();
		} else {
			$html = Loop::run( $post, true, $render );
		}

		// A filter that comes after the last mark may have replaced the result.
		return $this->printed_on( $html ) ?? new Markup(
			(string) preg_replace( self::ANY_MARK, '', $html )
		);
	}

	/**
	 * @return array<int, string> What is between each pair of marks, by the number of its run.
	 */
	private static function marked( string $page ): array {
		$parts = preg_split(
			self::ANY_MARK,
			$page,
			-1,
			PREG_SPLIT_DELIM_CAPTURE
		) ?: array();
		$found = array();

		// The parts are: text, then for each mark its kind, its number and the text after it.
		for ( $at = 1; isset( $parts[ $at + 4 ] ); $at += 3 ) {
			if ( 'start' === $parts[ $at ] && 'end' === $parts[ $at + 3 ] && $parts[ $at + 1 ] === $parts[ $at + 4 ] ) {
				$found[ (int) $parts[ $at + 1 ] ] = $parts[ $at + 2 ];
			}
		}

		return $found;
	}

	/**
	 * @param mixed $pages The parts of a post between its page breaks.
	 */
	private function join_pages( mixed $pages, WP_Post $post ): mixed {
		return $post->ID === $this->item ? array( implode( "\n", (array) $pages ) ) : $pages;
	}

	private function begin( mixed $content ): mixed {
		if ( $this->running || ! $this->is_items_text( (string) $content ) ) {
			return $content;
		}

		$filters = new ContentFilters();

		GeneratedCss::reset();

		// "Random" galleries keep one order.
		mt_srand( $this->item ); // phpcs:ignore WordPress.WP.AlternativeFunctions

		$this->running = array(
			'depth'   => self::depth(),
			'filters' => $filters,
			'inline'  => self::core_inline_styles(),
			'stop'    => array(
				$this->guard->start(),
				PostReads::record( $this->trace ),
				Hooks::add( $filters->all() ),
				Hooks::add( $this->trace->listeners() ),
				Hooks::add( array( 'the_content' => $this->end( ... ) ) ),
			),
		);

		return $content;
	}

	private function end( mixed $html ): mixed {
		if ( self::depth() !== ( $this->running['depth'] ?? null ) ) {
			return $html;
		}

		list( 'filters' => $filters, 'inline' => $before, 'stop' => $stops ) = $this->running;

		$this->running = null;

		array_map( 'call_user_func', $stops );
		mt_srand(); // phpcs:ignore WordPress.WP.AlternativeFunctions

		$inline = array_values( array_diff( self::core_inline_styles(), $before ) );
		$markup = GeneratedCss::markup( $filters->tidy( (string) $html ), $inline, $filters->blocks() );
		$index  = count( $this->runs );

		$this->runs[] = $markup;

		$is_longest = strlen( trim( $markup->html ) ) > strlen( $this->rendered_for_page ?? '' );

		if ( $is_longest && did_filter( 'template_include' ) ) {
			$this->rendered_for_page = $markup->html;
		}

		return sprintf( self::MARK, 'start', $index ) . $markup->html . sprintf( self::MARK, 'end', $index );
	}

	/**
	 * Whether the filter has been given the item's text, or its opening. Templates also put other text through it.
	 */
	private function is_items_text( string $given ): bool {
		if ( get_the_ID() !== $this->item || doing_filter( 'get_the_excerpt' ) || doing_action( 'wp_head' ) ) {
			return false;
		}

		$given = trim( $given );

		foreach ( array( get_the_content(), get_post()->post_content ?? '' ) as $text ) {
			$text    = trim( $text );
			$overlap = min( strlen( $text ), strlen( $given ) );

			if ( $given === $text || ( $overlap > 0 && 0 === strncmp( $text, $given, $overlap ) ) ) {
				return true;
			}
		}

		return false;
	}

	/**
	 * Counts the runs of `the_content` that are under way, one inside another.
	 */
	private static function depth(): int {
		return count( array_keys( $GLOBALS['wp_current_filter'], 'the_content', true ) );
	}

	/**
	 * Gives the inline styles of core's handles, to which blocks add their variations. Plugins' are read from the page.
	 *
	 * @return list<string>
	 */
	private static function core_inline_styles(): array {
		$rules = array();

		foreach ( wp_styles()->registered as $handle => $style ) {
			if ( ! $style->src && PageStyles::is_core_handle( $handle ) && ! PageStyles::is_core_block( $handle ) ) {
				array_push( $rules, ...array_values( (array) ( $style->extra['after'] ?? array() ) ) );
			}
		}

		return $rules;
	}
}

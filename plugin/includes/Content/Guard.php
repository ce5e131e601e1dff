<?php
/**
 * Keeps other people's code from spoiling a reply.
 *
 * @package Chisel
 */

declare(strict_types=1);

namespace Chisel\Content;

use RuntimeException;
use Throwable;
use WP_Block_Type;
use WP_Block_Type_Registry;

// phpcs:disable WordPress.PHP.DevelopmentFunctions, WordPress.PHP.DiscouragedPHPFunctions, WordPress.WP.GlobalVariablesOverride -- Containing errors is this class's job.

/**
 * Runs one item's render. A shortcode or block that fails is left out. Warnings are public, so they
 * say only what failed; the details go to PHP's log.
 */
final class Guard {

	/** Deeper than this, a shortcode is calling itself, which can crash PHP. */
	private const MAX_DEPTH = 40;

	/** @var array<string, true> */
	private array $warnings = array();

	/** @var list<string> The shortcodes and blocks that are running, outermost first. */
	private array $running = array();

	/** @var array<string, array{WP_Block_Type, callable}> Block types and their own callbacks. */
	private array $wrapped = array();

	private bool $ran_other_code = false;

	/** Whether to leave out all shortcodes and blocks but WordPress's own. */
	private bool $is_cautious = false;

	/**
	 * @param int   $id    The item.
	 * @param Trace $trace Told of the options that shortcodes and blocks read.
	 */
	public function __construct( private int $id, private Trace $trace ) {}

	/**
	 * @return list<string>
	 */
	public function warnings(): array {
		return array_keys( $this->warnings );
	}

	/**
	 * Whether any shortcode, or a plugin's block, has run.
	 */
	public function ran_other_code(): bool {
		return $this->ran_other_code;
	}

	/**
	 * Notes that the request died in `run()`. True when a shortcode or block did it: another run
	 * will leave those out.
	 */
	public function note_death(): bool {
		$this->is_cautious = (bool) $this->running;

		$left_out = $this->is_cautious ? 'shortcodes and plugins\' blocks were' : 'the content was';
		$this->warn( "ended the request, so $left_out left out", error_get_last()['message'] ?? 'It called exit.' );
		$this->running = array();

		return $this->is_cautious;
	}

	/**
	 * @template T
	 * @param callable(): T $work Part of the render.
	 * @return T|null Null when it threw.
	 */
	public function run( callable $work ): mixed {
		global $wp_filter;

		// Core unhooks filters of `the_content` for a while, and an exception would leave them off.
		$content_filters = isset( $wp_filter['the_content'] ) ? clone $wp_filter['the_content'] : null;
		$throw           = static fn (): callable => static fn () => throw new RuntimeException( 'wp_die() was called.' );

		$filters = array(
			'pre_do_shortcode_tag' => $this->shortcode( ... ),
			'render_block_data'    => $this->wrap_block( ... ),
			'wp_die_handler'       => $throw,
			'wp_die_json_handler'  => $throw,
		);

		set_error_handler( $this->notice( ... ) );
		list( $result, $printed ) = Hooks::during( $filters, fn (): array => $this->contain( $work ) );
		restore_error_handler();

		foreach ( array_splice( $this->wrapped, 0 ) as list( $type, $callback ) ) {
			$type->render_callback = $callback;
		}

		if ( null === $result && $content_filters ) {
			$wp_filter['the_content'] = $content_filters;
		}

		if ( '' !== trim( $printed ) ) {
			$this->warn( 'printed text, which was left out' );
		}

		return $result;
	}

	/**
	 * @template T
	 * @param callable(): T $work May print or throw.
	 * @return array{T|null, string} Its result, and what it printed.
	 */
	private function contain( callable $work ): array {
		global $wp_current_filter;

		$filters = $wp_current_filter;
		$level   = ob_get_level();
		$printed = '';
		$result  = null;

		ob_start();

		try {
			$result = $work();
		} catch ( Throwable $error ) {
			$wp_current_filter = $filters;
			$this->warn( 'failed, and its part was left out', (string) $error );
		}

		for ( $open = ob_get_level(); $open > $level; $open-- ) {
			$printed = ob_get_clean() . $printed;
		}

		return array( $result, null === $result ? '' : $printed );
	}

	/**
	 * Runs a shortcode or a block. What it prints goes where it stands, as its author meant.
	 *
	 * @param string            $name In words.
	 * @param callable(): mixed $work Its callback.
	 */
	private function part( string $name, callable $work ): string {
		$this->ran_other_code = true;
		$this->running[]      = $name;

		list( $html, $printed ) = $this->contain(
			fn (): string => count( $this->running ) > self::MAX_DEPTH
				? throw new RuntimeException( 'It contains itself.' )
				: (string) $this->trace->run_with_options( $work )
		);

		if ( '' !== trim( $printed ) ) {
			$this->warn( 'printed its output instead of returning it' );
		}

		array_pop( $this->running );

		return Text::valid( $printed . $html );
	}

	/**
	 * Does what `do_shortcode_tag()` does, under guard.
	 *
	 * @param mixed              $html       False, unless another filter has answered.
	 * @param string             $tag        The shortcode.
	 * @param mixed              $attributes As parsed.
	 * @param array<int, string> $match      From `get_shortcode_regex()`.
	 */
	private function shortcode( mixed $html, string $tag, mixed $attributes, array $match ): mixed {
		global $shortcode_tags;

		if ( false !== $html || in_array( $tag, array( 'caption', 'wp_caption', 'gallery', 'audio', 'video', 'embed' ), true ) ) {
			return $html;
		}

		if ( $this->is_cautious ) {
			return '';
		}

		$output = $this->part( "the shortcode [$tag]", static fn (): mixed => $shortcode_tags[ $tag ]( $attributes, $match[5] ?? null, $tag ) );

		/** This filter is documented in wp-includes/shortcodes.php */
		return apply_filters( 'do_shortcode_tag', $match[1] . $output . $match[6], $tag, $attributes, $match );
	}

	/**
	 * @param array<string, mixed> $block Parsed, and about to render.
	 * @return array<string, mixed>
	 */
	private function wrap_block( array $block ): array {
		$name = $block['blockName'] ?? 'core/freeform';
		$type = str_starts_with( $name, 'core/' ) ? null : WP_Block_Type_Registry::get_instance()->get_registered( $name );

		if ( $type && is_callable( $type->render_callback ) && ! isset( $this->wrapped[ $name ] ) ) {
			$callback = $type->render_callback;

			$this->wrapped[ $name ] = array( $type, $callback );
			$type->render_callback  = fn ( mixed ...$given ): string => $this->is_cautious ? '' : $this->part( "the block $name", static fn (): mixed => $callback( ...$given ) );
		}

		return $block;
	}

	/**
	 * @param string $what    What the running code did.
	 * @param string $details For the log alone.
	 */
	private function warn( string $what, string $details = '' ): void {
		$warning = ucfirst( end( $this->running ) ?: 'a plugin or the theme' ) . " $what.";

		if ( ! isset( $this->warnings[ $warning ] ) && '' !== $details ) {
			error_log( "Chisel, item $this->id: $warning $details" );
		}

		$this->warnings[ $warning ] = true;
	}

	private function notice( int $level, string $message, string $file, int $line ): bool {
		if ( E_USER_ERROR === $level ) {
			throw new RuntimeException( $message );
		}

		// A deprecation harms nothing, and many are raised only the first time that a file loads.
		if ( error_reporting() & $level & ~( E_DEPRECATED | E_USER_DEPRECATED ) ) {
			$this->warn( 'raised a PHP notice', "$message in $file:$line" );
		}

		return true;
	}
}

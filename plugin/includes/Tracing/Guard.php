<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Chisel\Results\Failure;
use Chisel\Support\Hooks;
use Chisel\Support\Text;
use Closure;
use RuntimeException;
use Throwable;
use WP_Block_Type;
use WP_Block_Type_Registry;

defined( 'ABSPATH' ) || exit;

// This class sets an error handler, and restores the hooks that an exception leaves behind.
// phpcs:disable WordPress.PHP.DevelopmentFunctions, WordPress.WP.GlobalVariablesOverride

/**
 * Runs other people's code in a render, and contains its failures.
 *
 * A shortcode or block that fails is left out, with a warning, and the rest of the item is kept.
 */
final class Guard {

	/** Deeper than this, a shortcode is calling itself, which can crash PHP. */
	private const MAX_DEPTH = 40;

	/** Core's shortcodes, which need no guard. */
	private const CORE_SHORTCODES = array( 'caption', 'wp_caption', 'gallery', 'audio', 'video', 'embed' );

	private readonly Warnings $warnings;

	/** @var array<string, array{WP_Block_Type, callable}> Block types and their own callbacks. */
	private array $wrapped = array();

	private bool $ran_other_code = false;

	/** Why a whole step of the render failed, as one of `Failure`'s; '' when none has. */
	private string $failure = '';

	private bool $has_lost_a_part = false;

	/** @var list<string> What each running shortcode or block wraps, outermost first. */
	private array $wrapped_content = array();

	/** @var Closure(): void|null Ends the guarding that `run()` has begun. */
	private ?Closure $stop = null;

	/**
	 * @param int     $id       The item.
	 * @param Trace   $trace    Told of the options and posts that shortcodes and blocks read.
	 * @param LeftOut $left_out Which of the plugins' shortcodes and blocks do not run.
	 */
	public function __construct(
		int $id,
		private readonly Trace $trace,
		private LeftOut $left_out = LeftOut::None
	) {
		$this->warnings = new Warnings( $id );
	}

	/**
	 * @return list<string>
	 */
	public function warnings(): array {
		return $this->warnings->all();
	}

	/**
	 * Adds a warning.
	 *
	 * @param string $what What a plugin or the theme did.
	 */
	public function warn( string $what ): void {
		$this->warnings->add( $what );
	}

	/**
	 * Whether any shortcode, or a plugin's block, has run.
	 */
	public function ran_other_code(): bool {
		return $this->ran_other_code;
	}

	/**
	 * Says why the item as a whole has failed, as one of `Failure`'s; '' when it has not.
	 */
	public function failure(): string {
		return $this->failure;
	}

	/**
	 * Whether anything threw, be it only one shortcode or block.
	 */
	public function has_lost_a_part(): bool {
		return $this->has_lost_a_part;
	}

	/**
	 * Notes that the request died in `run()`. If a shortcode or block did it, another run will leave those out.
	 *
	 * @return LeftOut|null The least that a render must leave out to get past the culprit; null when nothing will do.
	 */
	public function note_death(): ?LeftOut {
		$culprit = array_pop( $this->wrapped_content );

		if ( null !== $culprit ) {
			$this->left_out = LeftOut::All;
			$this->warnings->add( 'ended the request, so shortcodes and plugins\' blocks were left out' );
		}

		$this->warnings->running = array();
		$this->wrapped_content   = array();

		$this->stop?->__invoke();

		if ( null === $culprit ) {
			return null;
		}

		return LeftOut::Empty->covers( $culprit ) ? LeftOut::Empty : LeftOut::All;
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

		$throw    = static fn (): callable => static fn () => throw new RuntimeException( 'wp_die() was called.' );
		$handlers = array_fill_keys( array( 'wp_die_handler', 'wp_die_json_handler' ), $throw );
		$stop     = $this->start();

		$this->stop = $stop;

		list( $result, $printed ) = Hooks::during( $handlers, fn (): array => $this->contain( $work ) );

		$stop();

		$this->stop = null;

		if ( null === $result && $content_filters ) {
			$wp_filter['the_content'] = $content_filters;
		}

		if ( '' !== trim( $printed ) ) {
			$this->warnings->add( 'printed text, which was left out' );
		}

		return $result;
	}

	/**
	 * Begins to guard shortcodes and plugins' blocks, and to note PHP's notices.
	 *
	 * @return Closure(): void Ends that.
	 */
	public function start(): Closure {
		$unhook = Hooks::add(
			array(
				'pre_do_shortcode_tag' => $this->shortcode( ... ),
				'render_block_data'    => $this->wrap_block( ... ),
			)
		);

		set_error_handler( $this->warnings->notice( ... ) );

		return function () use ( $unhook ): void {
			restore_error_handler();
			$unhook();

			foreach ( array_splice( $this->wrapped, 0 ) as list( $type, $callback ) ) {
				$type->render_callback = $callback;
			}
		};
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
			$wp_current_filter     = $filters;
			$this->has_lost_a_part = true;

			if ( ! $this->warnings->running ) {
				$this->failure = $error instanceof InvalidItem ? Failure::INVALID : Failure::FATAL;
			}
			$this->warnings->add( 'failed, and its part was left out', (string) $error );
		}

		for ( $open = ob_get_level(); $open > $level; $open-- ) {
			$printed = ob_get_clean() . $printed;
		}

		return array( $result, null === $result ? '' : $printed );
	}

	/**
	 * Runs a shortcode or a block. What it prints goes where it stands, as its author meant.
	 *
	 * @param string            $name    In words.
	 * @param string            $content What it wraps.
	 * @param callable(): mixed $work    Its callback.
	 */
	private function part( string $name, string $content, callable $work ): string {
		$this->wrapped_content[]   = $content;
		$this->ran_other_code      = true;
		$this->warnings->running[] = $name;

		$run = function () use ( $work ): string {
			if ( count( $this->warnings->running ) > self::MAX_DEPTH ) {
				throw new RuntimeException( 'It contains itself.' );
			}

			return (string) Hooks::during( OptionReads::all( $this->trace ), $work );
		};

		$stop_recording = PostReads::record( $this->trace );

		list( $html, $printed ) = $this->contain( $run );

		$stop_recording();

		if ( '' !== trim( $printed ) ) {
			$this->warnings->add( 'printed its output instead of returning it' );
		}

		array_pop( $this->warnings->running );
		array_pop( $this->wrapped_content );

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

		if ( false !== $html || in_array( $tag, self::CORE_SHORTCODES, true ) ) {
			return $html;
		}

		if ( $this->left_out->covers( $match[5] ?? '' ) ) {
			return '';
		}

		$run    = static fn (): mixed => $shortcode_tags[ $tag ]( $attributes, $match[5] ?? null, $tag );
		$output = $this->part( "the shortcode [$tag]", $match[5] ?? '', $run );

		/** This filter is documented in wp-includes/shortcodes.php */
		return apply_filters( 'do_shortcode_tag', $match[1] . $output . $match[6], $tag, $attributes, $match );
	}

	/**
	 * @param array<string, mixed> $block Parsed, and about to render.
	 * @return array<string, mixed>
	 */
	private function wrap_block( array $block ): array {
		$name = $block['blockName'] ?? 'core/freeform';

		if ( str_starts_with( $name, 'core/' ) ) {
			return $block;
		}

		$type = WP_Block_Type_Registry::get_instance()->get_registered( $name );

		if ( $type && is_callable( $type->render_callback ) && ! isset( $this->wrapped[ $name ] ) ) {
			$callback = $type->render_callback;

			$this->wrapped[ $name ] = array( $type, $callback );
			$type->render_callback  = function ( mixed ...$given ) use ( $name, $callback ): string {
				$content = is_string( $given[1] ?? null ) ? $given[1] : '';

				if ( $this->left_out->covers( $content ) ) {
					return '';
				}

				return $this->part( "the block $name", $content, static fn (): mixed => $callback( ...$given ) );
			};
		}

		return $block;
	}
}

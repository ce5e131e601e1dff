<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use Chisel\Support\ErrorLog;
use RuntimeException;

defined( 'ABSPATH' ) || exit;

// phpcs:disable WordPress.Security.EscapeOutput.ExceptionNotEscaped -- Caught, and logged or sent as JSON.

// Reporting errors is this class's job.
// phpcs:disable WordPress.PHP.DevelopmentFunctions, WordPress.PHP.DiscouragedPHPFunctions

/**
 * Collects what failed in one render.
 *
 * Warnings are public, so they say only what failed. The details go to PHP's log.
 */
final class Warnings {

	/** @var list<string> The shortcodes and blocks that are running, outermost first. The last is blamed. */
	public array $running = array();

	/** @var array<string, true> */
	private array $given = array();

	/**
	 * @param int $id The item.
	 */
	public function __construct( private readonly int $id ) {}

	/**
	 * @return list<string>
	 */
	public function all(): array {
		return array_keys( $this->given );
	}

	/**
	 * @param string $what    What the running code did.
	 * @param string $details For the log alone.
	 */
	public function add( string $what, string $details = '' ): void {
		$warning = ucfirst( end( $this->running ) ?: 'a plugin or the theme' ) . " $what.";

		if ( ! isset( $this->given[ $warning ] ) && '' !== $details ) {
			ErrorLog::write( "Chisel, item $this->id: $warning $details" );
		}

		$this->given[ $warning ] = true;
	}

	/**
	 * PHP's error handler during a render.
	 *
	 * @throws RuntimeException For an error that would end the request.
	 */
	public function notice( int $level, string $message, string $file, int $line ): bool {
		if ( E_USER_ERROR === $level ) {
			throw new RuntimeException( $message );
		}

		// A deprecation harms nothing, and many are raised only the first time that a file loads.
		if ( error_reporting() & $level & ~( E_DEPRECATED | E_USER_DEPRECATED ) ) {
			$this->add( 'raised a PHP notice', "$message in $file:$line" );
		}

		return true;
	}
}

<?php

declare(strict_types=1);

namespace Chisel\Webhooks;

defined( 'ABSPATH' ) || exit;

/**
 * Says how soon one target may be told of a change.
 */
final class Pace {

	/** A time, and a number of seconds, that is never reached. */
	public const NEVER = 1e12;

	/**
	 * @param int   $quiet    Seconds to wait for further changes.
	 * @param float $interval The least seconds between two builds, or NEVER for builds on Rebuild alone.
	 * @param float $last     When the target last began a build.
	 */
	public function __construct(
		public readonly int $quiet = 0,
		public readonly float $interval = 0.0,
		public readonly float $last = 0.0
	) {}
}

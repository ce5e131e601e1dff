<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Names the reasons for which an item fails. A visit can also fail with an HTTP status, which is then its reason.
 */
final class Failure {

	/** Seconds that an item has to render, or its page to load. */
	public const MAX_SECONDS = 15;

	/** The most that an item's JSON may weigh. */
	public const MAX_BYTES = 4 * MB_IN_BYTES;

	/** A visit got no reply in time. */
	public const TIMEOUT = 'timeout';

	/** A visited page redirects to itself. */
	public const LOOP = 'loop';

	/** A visit could not be made. */
	public const UNREACHABLE = 'unreachable';

	/** A plugin or the theme threw, hit a fatal error or called `exit`. */
	public const FATAL = 'fatal';

	/** A direct render ran past its time, or its process was killed. */
	public const STALLED = 'stalled';

	/** A query failed. */
	public const DATABASE = 'database';

	/** The item is over `MAX_BYTES`, or more than the database takes in one query. */
	public const TOO_LARGE = 'too_large';

	/** The filter `chisel_item` gave something that is no Item. */
	public const INVALID = 'invalid';
}

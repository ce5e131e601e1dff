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

	/** A firewall asked a visit to prove that it is a person's. */
	public const CHALLENGE = 'challenge';

	/** A visit was told to come back later, with a 429 or a 503. */
	public const RATE_LIMIT = 'rate_limit';

	/** A cache or a proxy answered a visit with a page of its own. */
	public const CACHE = 'cache';

	/** A proxy or the web server redirected a visit. */
	public const REDIRECT = 'redirect';

	/** The web server asked a visit for a password. */
	public const PASSWORD = 'password';

	/** A firewall or the web server refused a visit. */
	public const REFUSED = 'refused';

	/** A proxy or the web server answered a visit with its own error. */
	public const GATEWAY = 'gateway';

	/** WordPress turns all visitors away, and no administrator has said to publish anyway. */
	public const CLOSED = 'closed';

	/** An active plugin did not load. */
	public const MISSING_CODE = 'missing_code';

	/** The permalink does not lead WordPress to the item. */
	public const PERMALINK = 'permalink';

	/** The content was rendered, and cannot be found on the page. */
	public const UNMARKED = 'unmarked';

	/** The item would lose its page, and so would most others. */
	public const MASS_LOSS = 'mass_loss';

	/** The failures that may be the web server's own rule for one path. */
	public const SERVER_RULES = array( self::REDIRECT, self::PASSWORD, self::REFUSED );

	/** The failures that say nothing of the item itself, and that many items have at the same time. */
	public const SHARED = array(
		...self::SERVER_RULES,
		self::UNREACHABLE,
		self::CHALLENGE,
		self::RATE_LIMIT,
		self::CACHE,
		self::GATEWAY,
		self::CLOSED,
		self::MISSING_CODE,
		self::PERMALINK,
		self::UNMARKED,
		self::MASS_LOSS,
	);

	public static function is_shared( string $failure ): bool {
		return in_array( $failure, self::SHARED, true );
	}
}

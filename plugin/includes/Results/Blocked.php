<?php

declare(strict_types=1);

namespace Chisel\Results;

use RuntimeException;

defined( 'ABSPATH' ) || exit;

/**
 * Ends a read or a sweep in which no item can be rendered, for a reason that an administrator can act on.
 */
final class Blocked extends RuntimeException {

	/**
	 * @param string $failure One of `Failure`'s.
	 */
	public function __construct( public readonly string $failure ) {
		parent::__construct( FailureText::of( $failure ) );
	}
}

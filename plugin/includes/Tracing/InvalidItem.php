<?php

declare(strict_types=1);

namespace Chisel\Tracing;

use UnexpectedValueException;

defined( 'ABSPATH' ) || exit;

/**
 * Ends a render in which a filter has given something that no client could read.
 */
final class InvalidItem extends UnexpectedValueException {}

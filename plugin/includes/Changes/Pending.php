<?php

declare(strict_types=1);

namespace Chisel\Changes;

defined( 'ABSPATH' ) || exit;

\Chisel\Support\Owner::Chisel->unhook();

/**
 * Stands in for a class of 0.1.0, in the one request in which that version replaces its files with these.
 *
 * The old code runs on to the end of that request, and would fail on the classes that have since been
 * renamed. Loading this file takes its hooks off. Later versions load all their classes before an update.
 */
final class Pending {

	public bool $everything = false;
}

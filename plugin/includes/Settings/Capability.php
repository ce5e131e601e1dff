<?php

declare(strict_types=1);

namespace Chisel\Settings;

defined( 'ABSPATH' ) || exit;

/**
 * Names the capability that the plugin adds.
 */
final class Capability {

	/** Lets a user press Rebuild and Retry. Editors and administrators get it. */
	public const REBUILD = 'chisel_rebuild';
}

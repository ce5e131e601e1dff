<?php

declare(strict_types=1);

namespace Chisel\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Lists where a reply can send a visitor.
 */
enum Destination {

	case Nowhere;

	/** WordPress's login, or a plugin's. */
	case Login;

	/** The item's own page on the public site, as a headless theme does. */
	case PublicSite;

	case Elsewhere;
}

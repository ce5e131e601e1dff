<?php

declare(strict_types=1);

namespace Chisel\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Lists what a visit can make of an item.
 */
enum Action {

	/** It gets the content that the visit found. */
	case Publish;

	/** It is rendered directly, because WordPress leaves its page to the public site. */
	case RenderDirectly;

	/** A gate keeps it from visitors, so its page goes at once. */
	case Withhold;

	/** Its page goes, unless most pages would. */
	case Remove;

	/** Its path redirects, unless most pages would go. */
	case Redirect;

	/** It keeps its last good page, and is tried again. */
	case Fail;
}

<?php

declare(strict_types=1);

namespace Chisel\Results;

defined( 'ABSPATH' ) || exit;

/**
 * Lists what a published item can be on the public site.
 */
enum ResultKind: string {

	/** It has a page. */
	case Shown = 'shown';

	/** It has no page, because WordPress does not show it to a visitor. */
	case Withheld = 'withheld';

	/** It has no page yet, because every render so far has failed. It may be for members, so nothing names it. */
	case Unchecked = 'unchecked';

	/** Its path redirects to where WordPress sends a visitor. */
	case Redirect = 'redirect';

	/** Its path redirects to its page in WordPress. */
	case Stays = 'stays';
}

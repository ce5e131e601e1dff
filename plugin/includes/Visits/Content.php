<?php

declare(strict_types=1);

namespace Chisel\Visits;

defined( 'ABSPATH' ) || exit;

/**
 * Lists what a visit can find of an item's content on the page.
 */
enum Content: string {

	/** The page prints it. For an archive, the page is the listing. */
	case Printed = 'printed';

	/** The template has no place for it at all, as in a blank theme. It is rendered at the end of the request. */
	case NoPlace = 'no_place';

	/** The template has a Content block, and a filter has emptied or replaced that block. */
	case Emptied = 'emptied';

	/** Its text is on the page, but the marks around it are gone. Or the page is blank. */
	case Unmarked = 'unmarked';

	/** The page is a copy from a page cache, and this request did not make it. */
	case Cached = 'cached';

	/** The page is about something else, or something has taken the content off it. */
	case Absent = 'absent';
}

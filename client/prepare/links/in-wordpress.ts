import { encodePath } from '../../urls/encoding.ts';
import { asFolder } from '../../urls/paths.ts';
import type { Destination } from './destination.ts';
import { type Ask, parentOf } from './link-index.ts';

/**
 * Finds the item that stays in WordPress at a path, or above it: `/my-account/orders/` is part of
 * the page at `/my-account/`. Gives `null` if the public site answers the path.
 */
export function inWordPress(written: string, ask: Ask): Destination | null {
	if (!ask('stays:')) {
		return null;
	}

	let path = asFolder(written).replace(/\/+/g, '/');

	for (const start = path; ; path = parentOf(path)) {
		// WordPress matches a path in any case, and a former path leads to the present one.
		const known = ask(path) ?? ask(path.toLowerCase());

		if (known) {
			const url = (path !== '/' || start === '/') && ask(`stays:${known}`);

			return url ? { kind: 'wordpress', url, below: start.slice(path.length) } : null;
		}
	}
}

/**
 * Writes the URL of a place in WordPress, with the query and fragment of the link that leads there.
 */
export function wordpressHref(
	{ url, below }: Extract<Destination, { kind: 'wordpress' }>,
	query: string,
	hash: string,
): string {
	// A plain permalink is a query, and has no path to go below.
	if (url.includes('?')) {
		return url + query.replace('?', '&') + hash;
	}

	return (below ? asFolder(url) + encodePath(below) : url) + query + hash;
}

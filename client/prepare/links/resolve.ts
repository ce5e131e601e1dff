import { PATHS, spell, type TrailingSlash } from '../../urls/paths.ts';
import { byPath } from './by-path.ts';
import { byQuery, foreignQuery } from './by-query.ts';
import type { Destination } from './destination.ts';
import { inWordPress } from './in-wordpress.ts';
import type { Ask } from './link-index.ts';

/**
 * Works out where an address of WordPress's front end leads, and which part of its query goes
 * along. `written` is a decoded path below WordPress's home.
 */
export function resolve(
	written: string,
	search: string,
	ask: Ask,
): { destination: Destination; query: string } {
	const path = written.replace(/^\/index\.php(?:\/|$)/, '/');
	const named = search && path === '/' ? byQuery(new URLSearchParams(search), ask) : null;
	const found = named ?? inWordPress(path, ask) ?? byPath(path, ask);

	return {
		destination: (found.kind === 'page' && inWordPress(found.path, ask)) || found,
		query: search && foreignQuery(search, named !== null, ask),
	};
}

/** Spells the path of a destination as the public site does. A file's path stays as it is. */
export function publicPath(path: string, ask: Ask, trailingSlash?: TrailingSlash): string {
	return path.endsWith('/') ? spell(path, !ask(`bare:${path}`), trailingSlash) : path;
}

/** Gives the path of the search page, which moves aside for an item. */
export function searchPath(ask: Ask): string {
	return ask(`taken:${PATHS.search}`) ? PATHS.searchAside : PATHS.search;
}

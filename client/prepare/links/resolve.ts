import { inFolder, PATHS, spell, type TrailingSlash } from '../../urls/paths.ts';
import { byPath } from './by-path.ts';
import { byQuery, foreignQuery } from './by-query.ts';
import { type Destination, pageAt } from './destination.ts';
import { inWordPress } from './in-wordpress.ts';
import { type Ask, folderOf } from './link-index.ts';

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
	const query = new URLSearchParams(search);
	// Under plain permalinks, an argument names the language.
	const asked = query.has('lang') ? ask(`language:${query.get('lang')}`) : undefined;
	const folder = asked ?? folderOf(path, ask);
	const isHome = path === PATHS.home || path === folder;
	const named =
		search && isHome ? (byQuery(query, ask) ?? (asked ? pageAt(ask(asked)) : null)) : null;
	const found = named ?? inWordPress(path, ask) ?? byPath(path, ask);

	if (found.kind === 'search') {
		found.folder = folder;
	} else if (
		asked &&
		found.kind === 'page' &&
		found.archive &&
		folderOf(found.path, ask) !== asked
	) {
		found.path = found.archive.path = inFolder(asked, found.path);
	}

	return {
		destination: (found.kind === 'page' && inWordPress(found.path, ask)) || found,
		query: search && foreignQuery(search, named !== null, ask),
	};
}

/** Spells the path of a destination as the public site does. A file's path stays as it is. */
export function publicPath(path: string, ask: Ask, trailingSlash?: TrailingSlash): string {
	return path.endsWith('/') ? spell(path, !ask(`bare:${path}`), trailingSlash) : path;
}

/** Gives the path of the search page in a language's folder. The page moves aside for an item. */
export function searchPath(ask: Ask, folder: string = PATHS.home): string {
	const usual = inFolder(folder, PATHS.search);

	return ask(`taken:${usual}`) ? inFolder(folder, PATHS.searchAside) : usual;
}

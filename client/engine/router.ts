import type { Redirect } from '../plan/redirects/redirect.ts';
import type { Hit, RedirectTable } from '../plan/redirects/table.ts';
import type { Destination } from '../prepare/links/destination.ts';
import { wordpressHref } from '../prepare/links/in-wordpress.ts';
import { type Ask, folderOf, parentOf } from '../prepare/links/link-index.ts';
import { publicPath, resolve, searchPath } from '../prepare/links/resolve.ts';
import { encodePath, hrefOf } from '../urls/encoding.ts';
import {
	asFolder,
	dateArchivePath,
	pagedPath,
	pageFile,
	PATHS,
	searchQuery,
	type TrailingSlash,
	withoutSlash,
} from '../urls/paths.ts';

/** How the site answers a request. */
export interface Answer {
	status: number;
	/** The file to send, with a status of 200. */
	file?: string;
	location?: string;
	/** What gave the answer, if the files alone did not: a redirect of the plan, or a guess like WordPress's. */
	by?: Redirect | 'guess';
}

/** What the router knows of a site. */
export interface RoutedSite {
	base: string;
	trailingSlash?: TrailingSlash | undefined;
	/** WordPress's home URL, unless the public site has the same one. */
	wordpressHome?: string | null | undefined;
	hasFile(path: string): boolean;
	redirects: RedirectTable;
	ask: Ask;
}

const NOT_FOUND: Answer = { status: 404 };

/**
 * Decides how a site answers a request. `path` is decoded and has no `base`, and `query` has no `?`.
 * `chisel serve`, `astro dev` and `chisel audit` all go by this function.
 */
export function route(site: RoutedSite, path: string, query: string): Answer {
	const file = path.endsWith('/') ? pageFile(path) : path;
	const isFile = site.hasFile(file);

	// The plan has no page where a redirect starts, so most requests need no look-up.
	if (isFile && query === '' && path !== PATHS.home) {
		return { status: 200, file };
	}

	const hit = site.redirects.find(path, query);
	const near = isFile ? undefined : otherSpelling(site, path, query);

	if (hit && (hit.needsQuery || (!isFile && !hit.redirect.regex && !hit.redirect.isFallback))) {
		return answerOf(hit);
	}

	if (isFile) {
		const isHome = path === PATHS.home || path === folderOf(path, site.ask);
		// Where every language has a folder, the root's file is only for hosts that cannot redirect.
		const forward =
			path === PATHS.home && hit?.redirect.from === path && !hit.redirect.regex && answerOf(hit);

		return (isHome && query && guess(site, path, query)) || forward || { status: 200, file };
	}

	if (near || (hit && !hit.redirect.isFallback)) {
		return near ?? answerOf(hit as Hit);
	}

	// A plugin's folder is no page's, whatever its last segment is called.
	const isForWordPress = hit && /^https?:/.test(hit.location);

	return (!isForWordPress && guess(site, path, query)) || (hit ? answerOf(hit) : NOT_FOUND);
}

function answerOf({ redirect, location }: Hit): Answer {
	return { status: redirect.status, ...(location && { location }), by: redirect };
}

/** Finds the page at a path that has no file of exactly that name. */
function otherSpelling(site: RoutedSite, path: string, query: string): Answer | undefined {
	const other = path.endsWith('/') ? withoutSlash(path) : asFolder(path);

	if (!path.endsWith('/') && hasPage(site, path)) {
		return { status: 200, file: pageFile(path) };
	}

	if (!hasPage(site, other)) {
		return undefined;
	}

	return { status: 301, location: hrefOf(other, site) + (query && `?${query}`) };
}

function hasPage(site: RoutedSite, path: string): boolean {
	return path !== '' && pageFile(path) !== PATHS.notFound && site.hasFile(pageFile(path));
}

/** Answers the other addresses that WordPress has for a page: queries, endings, and bare slugs. */
function guess(site: RoutedSite, path: string, query: string): Answer | undefined {
	const search = query && `?${query}`;
	const { destination, query: kept } = resolve(path, search, site.ask);
	const redirect = (location: string, status = 301): Answer => ({ status, location, by: 'guess' });

	if (destination.kind === 'wordpress' && site.wordpressHome) {
		return redirect(wordpressHref(destination, kept, ''), 302);
	}

	if (destination.kind === 'none' && destination.isPublic && site.wordpressHome) {
		return redirect(site.wordpressHome + encodePath(path) + search, 302);
	}

	const number = /\/page\/(\d+)\/?$/.exec(path)?.[1] ?? new URLSearchParams(query).get('paged');

	for (const each of pathsOf(destination, Number(number), site.ask)) {
		const spelled = publicPath(each, site.ask, site.trailingSlash);
		const isLive = each.endsWith('/') ? hasPage(site, spelled) : site.hasFile(spelled);
		const hit = isLive || each === asFolder(path) ? undefined : site.redirects.find(spelled);
		const rest = destination.kind === 'search' ? searchQuery(destination.words) : kept;

		if (isLive && spelled + rest !== path + search) {
			return redirect(hrefOf(spelled, site) + rest);
		}

		if (hit && !hit.redirect.isFallback) {
			return { ...answerOf(hit), by: 'guess' };
		}
	}

	return undefined;
}

/** Lists the paths that could stand for a destination, the closest first. */
function pathsOf(destination: Destination, number: number, ask: Ask): string[] {
	if (destination.kind === 'search') {
		return [searchPath(ask, destination.folder)];
	}

	// WordPress finds an item by its slug, whatever comes before it, such as a category's former slug.
	if (destination.kind === 'unknown') {
		const slug = destination.path.split('/').findLast(Boolean) ?? '';

		return [ask(`slug:${slug.toLowerCase()}`) ?? []].flat();
	}

	if (destination.kind !== 'page') {
		return [];
	}

	const { path, archive } = destination;
	const parts = archive && 'date' in archive ? archive.date.split('-') : [];
	const first = parts.length > 0 ? dateArchivePath(parts, ask('dates:')) : path;
	const isListing = archive || ask(`listing:${path}`) || path === ask('archive:post');

	// The site has the archive of a day only if something links to it.
	if (parts.length === 3) {
		return [path, first, parentOf(first)];
	}

	// A theme may show fewer posts on a page than the site does, and so have a few more pages.
	if (isListing && number > 1) {
		const fewest = Math.ceil(number / 3);

		return [pagedPath(first, number), fewest > 1 ? pagedPath(first, fewest) : first];
	}

	// WordPress has an empty archive for someone who has written only pages.
	return archive && 'author' in archive ? [path, ask('archive:post') ?? PATHS.blog] : [path, first];
}

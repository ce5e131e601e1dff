// Lists the redirects from the addresses that WordPress answers besides those of its pages.

import type { Content, PreparedSite } from '../../prepare/content.ts';
import { slugInUrl } from '../../prepare/links/link-index.ts';
import { hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import { asFolder, feedPath, inFolder, pagedPath, PATHS } from '../../urls/paths.ts';
import type { LanguageStructure } from '../structure/language-structure.ts';
import type { SiteStructure } from '../structure/structure.ts';
import { formerPermalinks } from './former-permalinks.ts';
import { folderRedirect, type Redirect } from './redirect.ts';

/** A permanent redirect within the site, which is made only if the site has something at `to`. */
export interface Move extends Pick<Redirect, 'from' | 'query'> {
	/** A decoded path without `base`. */
	to: string;
}

const RSS_ENDINGS = ['feed/', 'feed/rss2/', 'feed/rss/', 'feed/rdf/'];
const OLD_SITEMAPS = ['/wp-sitemap.xml', '/sitemap_index.xml'];

/** Lists the addresses to which feed readers and search engines come back by themselves. */
export function subscriptions({ languages }: SiteStructure, { permalinks }: PreparedSite): Move[] {
	const queries = permalinks?.plain ? ['rss2', 'atom'] : [];

	return [
		...[...new Set([PATHS.home, ...languages.map(({ language }) => language.folder)])].flatMap(
			(folder) => [
				...RSS_ENDINGS.map((ending) => ({
					from: folder + ending,
					to: inFolder(folder, PATHS.rss),
				})),
				{ from: `${folder}feed/atom/`, to: inFolder(folder, PATHS.atom) },
			],
		),
		...languages.map(({ language, index }) => ({
			from: `${asFolder(index.path)}feed/`,
			to: inFolder(language.folder, PATHS.rss),
		})),
		...queries.map((name) => ({
			from: '/',
			query: `feed=${name}`,
			to: name === 'atom' ? PATHS.atom : PATHS.rss,
		})),
		...OLD_SITEMAPS.map((from) => ({ from, to: PATHS.sitemap })),
	];
}

/**
 * Lists the redirects to the feeds of plugins, which stay in WordPress. They are temporary, so that a
 * podcast app keeps the public site's address.
 */
export function pluginFeeds({ pluginFeeds = [], wordpressHome }: PreparedSite): Redirect[] {
	return (wordpressHome ? pluginFeeds : []).flatMap(({ name, path, url }): Redirect[] => {
		if (path === null) {
			return [{ from: '/', query: `feed=${encodeURIComponent(name)}`, to: url, status: 302 }];
		}

		return [{ from: path, to: url, status: 302 }, folderRedirect(path, asFolder(url), 302)];
	});
}

/** Lists the paths that items and terms have left. */
export function formerPaths(site: PreparedSite, { entries }: SiteStructure): Move[] {
	const posts = site.permalinks?.former.length ? entries.filter(({ type }) => type === 'post') : [];

	return [...site.redirects, ...formerPermalinks(site, posts)];
}

/** Lists the addresses of items and terms under plain permalinks, which are queries. */
export function plainPermalinks(site: PreparedSite, { entries, listings }: SiteStructure): Move[] {
	if (!site.permalinks?.plain) {
		return [];
	}

	const variables = new Map(
		[...site.types, ...site.taxonomies].map((each) => [each.name, each.queryVar]),
	);
	const move = (name: string, value: string | number, to: string): Move[] =>
		to === PATHS.home ? [] : [{ from: '/', query: `${name}=${encodeURIComponent(value)}`, to }];

	return [
		...entries
			.filter(({ source }) => !source)
			.flatMap(({ id, type, slug, path }) => {
				const variable = variables.get(type);

				return variable
					? move(variable, slug, path)
					: move(type === 'page' ? 'page_id' : 'p', id, path);
			}),
		...listings.flatMap(({ term, start }) => {
			const variable = term && variables.get(term.taxonomy);

			if (term?.taxonomy === 'category') {
				return move('cat', term.id, start);
			}

			return term && variable ? move(variable, slugInUrl(term.taxonomy, term.slug), start) : [];
		}),
	];
}

/** Lists the feeds of archives, the later pages of the home page, and the archives that lead home. */
export function listingAddresses({
	language,
	homePath,
	index,
	listings,
	leadHome,
}: LanguageStructure): Move[] {
	return [
		...listings
			.filter(({ hasFeed }) => hasFeed)
			.map(({ path }) => ({ from: `${asFolder(path)}feed/`, to: feedPath(path) })),
		...index.paths
			.filter(({ number }) => number > 1)
			.map(({ number, path }) => ({ from: pagedPath(language.folder, number), to: path })),
		...leadHome.map((from) => ({ from, to: homePath })),
	];
}

/** Lists the folders of the languages whose front page is at another path. */
export function languageFolders({ languages }: SiteStructure): Move[] {
	return languages.map(({ language, homePath }) => ({ from: language.folder, to: homePath }));
}

/** Lists the addresses that the default language's pages have without its folder. */
export function outsideDefaultFolder({ languages: [first], entries }: SiteStructure): Move[] {
	const { folder } = first.language;
	const paths = [
		first.searchPath ?? '',
		...[...first.listings, ...entries].map(({ path }) => path),
	];

	return (folder === PATHS.home ? [] : paths)
		.filter((path) => path.startsWith(folder) && path !== folder)
		.map((to) => ({ from: to.slice(folder.length - 1), to }));
}

/** Lists the addresses of the uploads that the site has a copy of, and of their attachment pages. */
export function uploads(
	content: Content,
	{ entries }: SiteStructure,
	address: SiteAddress,
): Redirect[] {
	return [
		...Array.from(content.uploads(), ([from, asset]) => ({
			from,
			to: hrefOf(asset, address),
		})).sort((a, b) => (a.from < b.from ? -1 : 1)),
		...entries
			.flatMap(({ attachmentPages = [] }) => attachmentPages)
			.map(({ path, url }) => ({
				from: path,
				to: url.startsWith('/') ? url : (URL.parse(url)?.href ?? ''),
			}))
			.filter(({ to }) => to !== ''),
	].map((redirect) => ({ ...redirect, status: 301 }));
}

/** Lists the folders in which WordPress answers what the site lacks: uploads, and plugins' own addresses. */
export function wordpressFolders(site: PreparedSite): Redirect[] {
	const { uploads, wordpressHome, pluginFolders = [], elsewhere } = site;

	return [
		...(uploads?.fallback ? [folderRedirect(uploads.path, uploads.fallback, 302)] : []),
		...(wordpressHome ? pluginFolders : []).map((path) =>
			folderRedirect(path, wordpressHome + path, 302),
		),
		...elsewhere
			.filter(
				({ stays, path, url }) =>
					stays && wordpressHome && path !== PATHS.home && !url.includes('?'),
			)
			.map(({ path, url }) => folderRedirect(path, asFolder(url), 302)),
	];
}

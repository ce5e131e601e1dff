import type { Entry, Seo } from '../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS, sitemapPartPath } from '../urls/paths.ts';
import { isNoindex } from './entry.ts';
import type { SiteStructure } from './structure.ts';
import { element, XML_DECLARATION } from './xml.ts';

/** The most URLs that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;

type Location = Pick<Entry, 'path'> & Partial<Pick<Entry, 'modified'>>;

/** Tells whether an SEO plugin lets a page be indexed at its own path. */
function isIndexedAt(path: string, seo: Seo | undefined, address: SiteAddress): boolean {
	return (
		!seo?.noindex && (!seo?.canonical || absolute(seo.canonical, address) === urlOf(path, address))
	);
}

/**
 * Lists the pages for the sitemap. Items come oldest first, so that a new post changes only the
 * last file of a large sitemap.
 */
function locations(structure: SiteStructure, address: SiteAddress): Location[] {
	const { listings, index, entries, latestAtHome, homeSeo, categoriesPath } = structure;
	const listed = listings.filter(
		(listing) =>
			// WordPress leaves date archives out of its sitemap too.
			listing.kind !== 'date' &&
			!listing.noindex &&
			isIndexedAt(listing.path, listing.seo, address) &&
			listing.paths.length > 0 &&
			!listing.introduction,
	);
	const isIndexed = (entry: Entry): boolean =>
		!isNoindex(entry) &&
		isIndexedAt(entry.path, entry.seo, address) &&
		!(entry === index.introduction && homeSeo?.noindex);

	return [
		...(latestAtHome && isIndexedAt(PATHS.home, homeSeo, address) ? [{ path: PATHS.home }] : []),
		...(categoriesPath === null ? [] : [{ path: categoriesPath }]),
		...listed.map(({ start }) => ({ path: start })),
		...entries.filter(isIndexed).reverse(),
	];
}

function document(root: string, child: string, list: Location[], address: SiteAddress): string {
	const lines = list.map(({ path, modified }) => {
		const lastmod = modified ? element('lastmod', modified) : '';

		return `<${child}>${element('loc', urlOf(path, address))}${lastmod}</${child}>\n`;
	});

	return `${XML_DECLARATION}\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join('')}</${root}>\n`;
}

/**
 * Lists the sitemap's files, each as a path and a function that writes the text: one file, or an
 * index and its parts.
 */
export function sitemaps(
	structure: SiteStructure,
	address: SiteAddress,
	ownPages: readonly string[] = [],
): [string, () => string][] {
	const planned = locations(structure, address);
	const own = new Set(ownPages);

	if (own.size > 0) {
		planned.forEach(({ path }) => own.delete(path));
	}

	const all: Location[] = [...Array.from(own, (path) => ({ path })), ...planned];

	if (all.length <= MAX_URLS) {
		return [[PATHS.sitemap, () => document('urlset', 'url', all, address)]];
	}

	const parts = Array.from({ length: Math.ceil(all.length / MAX_URLS) }, (_, at) => ({
		path: sitemapPartPath(at + 1),
		list: all.slice(at * MAX_URLS, (at + 1) * MAX_URLS),
	}));

	return [
		[PATHS.sitemap, () => document('sitemapindex', 'sitemap', parts, address)],
		...parts.map(({ path, list }): [string, () => string] => [
			path,
			() => document('urlset', 'url', list, address),
		]),
	];
}

/**
 * Writes `robots.txt`. Previews are not disallowed, because a crawler has to fetch a preview to see
 * its `noindex`.
 */
export function robots(address: SiteAddress): string {
	return `User-agent: *\nAllow: /\n\nSitemap: ${urlOf(PATHS.sitemap, address)}\n`;
}

import { escapeUTF8 } from 'entities';
import type { Entry, Seo } from '../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS, sitemapPartPath } from '../urls/paths.ts';
import { isNoindex } from './entry.ts';
import type { Items } from './items.ts';
import type { SharedPageData } from './shared-page-data.ts';
import type { SiteStructure } from './structure.ts';
import {
	alternatesOf,
	fixedPages,
	homePages,
	type Translation,
	translationsOf,
	translationsOfListing,
} from './translations.ts';
import { element, XML_DECLARATION } from './xml.ts';

/** The most URLs that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;

type Location = Entry | { path: string; modified?: undefined; translated?: Translation[] };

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
function locations(structure: SiteStructure, address: SharedPageData): Location[] {
	const { listings, entries, languages } = structure;
	const hidden = new Set(
		languages.map(({ index, homeSeo }) => homeSeo?.noindex && index.introduction),
	);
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
		!isNoindex(entry) && isIndexedAt(entry.path, entry.seo, address) && !hidden.has(entry);
	const homes = languages.filter(
		({ latestAtHome, homePath, homeSeo }) =>
			latestAtHome && isIndexedAt(homePath, homeSeo, address),
	);
	const categories = fixedPages('categoriesPath', structure);

	return [
		...homes.map(({ homePath }) => ({ path: homePath, translated: homePages(address) })),
		...categories.map(({ path }) => ({ path, translated: categories })),
		...listed.map((listing) => ({
			path: listing.start,
			translated: translationsOfListing(listing, structure),
		})),
		...entries.filter(isIndexed).reverse(),
	];
}

function document(root: string, child: string, list: Location[], { source }: Items): string {
	const { shared } = source;
	const lines = list.map((location) => {
		const lastmod = location.modified ? element('lastmod', location.modified) : '';
		const translations =
			'id' in location ? translationsOf(location, source.entry, shared) : location.translated;
		const links = (translations?.length ? alternatesOf(translations, shared) : []).map(
			({ hreflang, href }) =>
				`<xhtml:link rel="alternate" hreflang="${escapeUTF8(hreflang)}" href="${escapeUTF8(href)}"/>`,
		);

		return `<${child}>${element('loc', urlOf(location.path, shared))}${lastmod}${links.join('')}</${child}>\n`;
	});
	const xhtml = shared.languages ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : '';

	return `${XML_DECLARATION}\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${xhtml}>\n${lines.join('')}</${root}>\n`;
}

/**
 * Lists the sitemap's files, each as a path and a function that writes the text: one file, or an
 * index and its parts.
 */
export function sitemaps(
	structure: SiteStructure,
	items: Items,
	ownPages: readonly string[] = [],
): [string, () => string][] {
	const planned = locations(structure, items.source.shared);
	const own = new Set(ownPages);

	if (own.size > 0) {
		planned.forEach(({ path }) => own.delete(path));
	}

	const all: Location[] = [...Array.from(own, (path) => ({ path })), ...planned];

	if (all.length <= MAX_URLS) {
		return [[PATHS.sitemap, () => document('urlset', 'url', all, items)]];
	}

	const parts = Array.from({ length: Math.ceil(all.length / MAX_URLS) }, (_, at) => ({
		path: sitemapPartPath(at + 1),
		list: all.slice(at * MAX_URLS, (at + 1) * MAX_URLS),
	}));

	return [
		[PATHS.sitemap, () => document('sitemapindex', 'sitemap', parts, items)],
		...parts.map(({ path, list }): [string, () => string] => [
			path,
			() => document('urlset', 'url', list, items),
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

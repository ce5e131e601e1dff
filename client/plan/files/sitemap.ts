import { escapeUTF8 } from 'entities';
import type { Entry } from '../../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../../urls/encoding.ts';
import { PATHS, sitemapPartPath } from '../../urls/paths.ts';
import { isNoindex } from '../pages/entry.ts';
import type { Items } from '../catalog/items.ts';
import { oncePer } from '../lazy.ts';
import type { TextFile } from '../lazy-route.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import type { SharedPageData } from '../pages/shared-page-data.ts';
import type { SiteStructure } from '../structure/structure.ts';
import {
	alternatesOf,
	fixedPages,
	homePages,
	type Translation,
	translationsOf,
	translationsOfListing,
} from '../pages/translations.ts';
import { element, XML_DECLARATION } from './xml.ts';

/** The most URLs in one file. The protocol allows ten times as many, but each edit writes one file again. */
const MAX_URLS = 5000;

interface Listed {
	path: string;
	translated?: Translation[];
}

type Location = PlacedEntry | Listed;

/** Tells whether an SEO plugin lets a page be indexed at its own path. */
function isIndexedAt(
	path: string,
	seo: PlacedEntry['seo'] | undefined,
	address: SiteAddress,
): boolean {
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
		languages.map(({ index, homeSeo }) => homeSeo?.noindex && index.introduction?.id),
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
	const isIndexed = (entry: PlacedEntry): boolean =>
		!isNoindex(entry) && isIndexedAt(entry.path, entry.seo, address) && !hidden.has(entry.id);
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

/** Makes the function that writes a file. It keeps each line, so that an edit makes only one again. */
function writerOf({ source }: Items, root: string, child: string): (list: Location[]) => string {
	const { shared } = source;
	const lineOf = oncePer((page: Entry | Listed): string => {
		const isItem = 'id' in page;
		const lastmod = isItem && page.modified ? element('lastmod', page.modified) : '';
		const translations = isItem ? translationsOf(page, source.entry, shared) : page.translated;
		const links = (translations?.length ? alternatesOf(translations, shared) : []).map(
			({ hreflang, href }) =>
				`<xhtml:link rel="alternate" hreflang="${escapeUTF8(hreflang)}" href="${escapeUTF8(href)}"/>`,
		);

		return [
			`<${child}>`,
			element('loc', urlOf(page.path, shared)),
			lastmod,
			...links,
			`</${child}>\n`,
		].join('');
	});
	const xhtml = shared.languages ? ' xmlns:xhtml="http://www.w3.org/1999/xhtml"' : '';

	return (list) => {
		const lines = list.map((each) =>
			lineOf('id' in each ? (source.entry(each.id) as Entry) : each),
		);

		return `${XML_DECLARATION}\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"${xhtml}>\n${lines.join('')}</${root}>\n`;
	};
}

/** Lists the sitemap's files: one, or an index and its parts. */
export function sitemaps(
	structure: SiteStructure,
	items: Items,
	ownPages: readonly string[] = [],
): TextFile[] {
	const planned = locations(structure, items.source.shared);
	const own = new Set(ownPages);

	if (own.size > 0) {
		planned.forEach(({ path }) => own.delete(path));
	}

	const all: Location[] = [...Array.from(own, (path) => ({ path })), ...planned];

	const urlset = writerOf(items, 'urlset', 'url');

	if (all.length <= MAX_URLS) {
		return [{ path: PATHS.sitemap, make: () => urlset(all) }];
	}

	const parts = Array.from({ length: Math.ceil(all.length / MAX_URLS) }, (_, at) => ({
		path: sitemapPartPath(at + 1),
		list: all.slice(at * MAX_URLS, (at + 1) * MAX_URLS),
	}));

	return [
		{ path: PATHS.sitemap, make: () => writerOf(items, 'sitemapindex', 'sitemap')(parts) },
		...parts.map(({ path, list }) => ({ path, make: () => urlset(list) })),
	];
}

/**
 * Writes `robots.txt`. Previews are not disallowed, because a crawler has to fetch a preview to see
 * its `noindex`.
 */
export function robots(address: SiteAddress): string {
	return `User-agent: *\nAllow: /\n\nSitemap: ${urlOf(PATHS.sitemap, address)}\n`;
}

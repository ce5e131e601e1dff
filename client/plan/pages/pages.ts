// Lists the pages of a site, each with the function that makes its data.

import { escapeUTF8 } from 'entities';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import { hrefOf, urlOf } from '../../urls/encoding.ts';
import { pageFile, PATHS } from '../../urls/paths.ts';
import type { Items } from '../catalog/items.ts';
import type { LanguageStructure } from '../structure/language-structure.ts';
import type { TextFile } from '../lazy-route.ts';
import type { Page } from '../page.ts';
import { type ItemPlace, PageMaker, type ReadBody } from './page-maker.ts';
import type { SharedPageData } from './shared-page-data.ts';
import type { SiteStructure } from '../structure/structure.ts';
import type { Versions } from '../versions.ts';

type AddPage = (path: string, view: Page['view'], make: (read: ReadBody) => Page) => void;

/** Adds the pages of every language, and the 404 page. */
export function addPages(
	add: AddPage,
	versions: Versions,
	site: SiteStructure,
	items: Items,
): void {
	for (const structure of site.languages) {
		const pages = new PageMaker(versions, site, structure, items);
		const { homePath, latestAtHome, listings, categoriesPath, searchPath } = structure;

		if (latestAtHome) {
			add(homePath, 'home', () => pages.home());
		}

		addItems(add, pages, site, structure);

		for (const listing of listings) {
			listing.paths.forEach((numbered, at) => {
				add(numbered.path, 'listing', (read) => pages.listing(listing, numbered, at, read));
			});
		}

		if (categoriesPath !== null) {
			add(categoriesPath, 'categories', () => pages.categories(categoriesPath));
		}

		if (searchPath !== null) {
			add(searchPath, 'search', () => pages.search());
		}

		if (structure === site.languages[0]) {
			add(PATHS.notFound, 'notFound', () => pages.notFound());
		}
	}
}

function addItems(
	add: AddPage,
	pages: PageMaker,
	{ commentPaths, listings }: SiteStructure,
	{ byType, unlisted }: LanguageStructure,
): void {
	const introductions = new Set(listings.map(({ introduction }) => introduction?.id));

	function addItem(entry: PlacedEntry, place: ItemPlace): void {
		const paths = commentPaths.get(entry.id);

		if (!paths) {
			return add(entry.path, 'item', (read) => pages.item(entry, place, read));
		}

		for (const { path, number } of paths) {
			add(path, 'item', (read) =>
				pages.item(entry, { ...place, comments: { paths, number } }, read),
			);
		}
	}

	for (const [type, entries] of byType) {
		// A list by date starts with its latest item, and one made by hand with its first.
		const step = type !== 'post' && entries.some(({ order }) => order) ? -1 : 1;

		entries.forEach((entry, at) => {
			if (!introductions.has(entry.id)) {
				addItem(entry, { previous: entries[at + step], next: entries[at - step] });
			}
		});
	}

	unlisted.forEach((entry) => addItem(entry, {}));
}

/** Makes the page at the root of a site whose default language has a folder, for hosts that cannot redirect. */
export function forwardingPage(site: SiteStructure, shared: SharedPageData): TextFile[] {
	const { homePath } = shared;
	const href = escapeUTF8(hrefOf(homePath, shared));
	const name = escapeUTF8(shared.site.name);
	const html =
		`<!doctype html><html lang="${escapeUTF8(shared.site.language)}"><meta charset="utf-8"><title>${name}</title>` +
		`<meta http-equiv="refresh" content="0;url=${href}">` +
		`<link rel="canonical" href="${escapeUTF8(urlOf(homePath, shared))}"><a href="${href}">${name}</a></html>\n`;

	return homePath === PATHS.home || site.rules.takes(PATHS.home)
		? []
		: [{ path: pageFile(PATHS.home), make: () => html }];
}

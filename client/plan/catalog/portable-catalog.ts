// A server adapter's host has no store, so the catalog travels in the bundle, as JSON.

import type { Body, Entry } from '../../prepare/content.ts';
import { Catalog, type CatalogOptions } from './catalog.ts';
import { Items, type ItemSource, withoutComments } from './items.ts';
import type { TermLink } from '../page.ts';

/** All that a catalog is made from, as plain JSON. */
export interface PortableCatalog
	extends
		Pick<ItemSource, 'shared' | 'types' | 'taxonomies'>,
		Pick<CatalogOptions, 'trailingSlash' | 'homeSeo'> {
	entries: readonly Entry[];
	termLinks: [number, TermLink][];
	bodies: Record<number, Body>;
}

/** Packs a catalog. Without `withContent`, only the fields of each body are kept. */
export function packCatalog({ items, options }: Catalog, withContent: boolean): PortableCatalog {
	const { source } = items;
	const { shared, types, taxonomies } = source;
	const entries = source.entries();
	const slim = ({ fields }: Body): Body => ({
		html: '',
		stylesheets: [],
		css: '',
		caption: '',
		fields,
	});
	const bodyOf = (id: number): Body =>
		withContent ? withoutComments(source.body(id)) : slim(source.body(id));

	return {
		shared,
		entries,
		types,
		taxonomies,
		trailingSlash: options.trailingSlash,
		homeSeo: options.homeSeo,
		termLinks: [...source.termLinks()],
		bodies: Object.fromEntries(entries.map(({ id }) => [id, bodyOf(id)])),
	};
}

/** Makes a catalog of what `packCatalog` gave. */
export function unpackCatalog({ bodies, ...packed }: PortableCatalog): Catalog {
	const entries = new Map(packed.entries.map((entry) => [entry.id, entry]));
	const termLinks = new Map(packed.termLinks);
	const source: ItemSource = {
		...packed,
		entries: () => packed.entries,
		entry: (id) => entries.get(id),
		body: (id) => bodies[id] as Body,
		termLinks: () => termLinks,
	};

	return new Catalog(new Items(source), { ...packed, warn: console.warn });
}

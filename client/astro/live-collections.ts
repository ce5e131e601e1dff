// Astro puts a copy of each collection in the server's bundle, where a withdrawn post would stay.
// Under `chisel serve`, these functions stand in for Astro's, and read WordPress's items as they are.

import type { z } from 'astro/zod';
import type { CollectionEntry } from '../plan/catalog/collection.ts';
import { ask } from './bridge.ts';

type Entry = CollectionEntry & { collection: string };
type Filter = (entry: Entry) => unknown;
type EntryReference = { collection: string; id: string };

/** The functions of `astro:content` that give entries. */
interface Readers {
	getCollection(
		query: string | { name: string; filter?: Filter },
		filter?: Filter,
	): Promise<Entry[]>;
	getEntry(
		collection: string | EntryReference,
		id?: unknown,
		...rest: unknown[]
	): Promise<Entry | undefined>;
	getEntries(references: EntryReference[], options?: unknown): Promise<(Entry | undefined)[]>;
}

/** A collection as the project's content config defines it. */
interface Collection {
	loader?: { load?: { chiselTypes?: string[] }; schema?: z.ZodType };
	schema?: z.ZodType | ((helpers: object) => z.ZodType);
}

/**
 * Wraps Astro's functions.
 *
 * @param importConfig Is called late, because the config imports `astro:content` itself.
 * @param loaded The collections for which `chiselLoader()` ran, perhaps inside another loader.
 */
export function liveCollections(
	astro: Readers,
	importConfig: () => Promise<{ collections?: Partial<Record<string, Collection>> }>,
	loaded: string[],
): Readers {
	const parsed = new Map<string, Map<string, Entry | undefined>>();

	/** Gives a collection's entries in Astro's order, or `undefined` if they are not WordPress's. */
	async function entriesOf(collection: string): Promise<Entry[] | undefined> {
		const { loader, schema: own } = (await importConfig()).collections?.[collection] ?? {};
		const types = loader?.load?.chiselTypes;

		if (!types && loaded.includes(collection)) {
			throw new Error(
				`The loader of "${collection}" wraps chiselLoader(), so chisel serve cannot keep that ` +
					'collection current outside a prerendered page. Use getItems() from chisel-wp/content.',
			);
		}

		if (!types) {
			return undefined;
		}

		const schema = (typeof own === 'function' ? own({}) : (own ?? loader.schema)) as z.ZodType;
		const known = parsed.get(collection) ?? new Map<string, Entry>();
		const versions = new Map(await ask({ of: 'collection', types }));
		const ids = [...versions].filter(([, version]) => !known.get(version)).map(([id]) => id);

		for (const entry of await ask({ of: 'entries', ids })) {
			const data = (await schema.parseAsync(entry.data)) as Entry['data'];

			known.set(versions.get(Number(entry.id)) ?? '', { ...entry, data, collection });
		}

		const current = new Map([...versions.values()].map((version) => [version, known.get(version)]));

		parsed.set(collection, current);

		return [...current.values()].filter((entry) => !!entry).sort((a, b) => (a.id < b.id ? -1 : 1));
	}

	const readers: Readers = {
		async getCollection(query, positional) {
			const { name, filter } =
				typeof query === 'string' ? { name: query, filter: positional } : query;
			const entries = await entriesOf(name);

			return (
				entries?.filter((entry) => !filter || filter(entry)) ??
				astro.getCollection(query, positional)
			);
		},
		async getEntry(query, second, ...rest) {
			const { collection, id } =
				typeof query === 'string' ? { collection: query, id: second } : query;
			const entries = await entriesOf(collection);

			return entries
				? entries.find((entry) => entry.id === String(id))
				: astro.getEntry(query, second, ...rest);
		},
		getEntries: (references, options) =>
			Promise.all(references.map((reference) => readers.getEntry(reference, options))),
	};

	return readers;
}

import type { Loader, LoaderContext } from 'astro/loaders';
import { z } from 'astro/zod';
import { Collections } from '../plan/catalog/collection.ts';
import type { Content, Entry } from '../prepare/content.ts';
import { itemSchema } from '../wordpress/schema.ts';
import { ask, bridge, shared } from './bridge.ts';

const schema = z.object({
	id: z.number(),
	type: z.string(),
	slug: z.string(),
	/** The decoded path, with a slash at each end and without Astro's `base`. */
	path: z.string(),
	/** The encoded path with Astro's `base`, ready for a link. */
	href: z.string(),
	/** The title as HTML. */
	title: z.string(),
	titleText: z.string(),
	excerpt: z.string(),
	description: z.string(),
	published: z.coerce.date(),
	modified: z.coerce.date(),
	image: z
		.object({
			src: z.string(),
			srcset: z.string().nullable(),
			width: z.number().nullable(),
			height: z.number().nullable(),
			alt: z.string(),
		})
		.nullable(),
	terms: itemSchema.shape.terms,
	author: itemSchema.shape.author,
	parent: z.number().nullable(),
	guid: z.string().optional(),
	/** The slug of the item's language, and the ID of each translation by that slug. */
	language: z.string().optional(),
	translations: z.record(z.string(), z.number()).optional(),
	/** WordPress's `menu_order`. */
	order: z.number().default(0),
	enclosure: itemSchema.shape.enclosure,
	sticky: z.boolean(),
	protected: z.boolean(),
	seo: itemSchema.shape.seo,
	fields: itemSchema.shape.fields,
	/**
	 * The URLs of the stylesheets that the content needs. Link them, then put `css` in a `<style>`.
	 */
	stylesheets: z.array(z.string()),
	css: z.string(),
	/** The classes of WordPress's `<body>`. The stylesheets work without them. */
	bodyClasses: z.array(z.string()).default([]),
	/** Whether a page builder gives the content the whole width of the page. */
	fullWidth: z.boolean().default(false),
	/** Whether WordPress's page prints no title outside the content. */
	hidesTitle: z.boolean().default(false),
	/** Whether the item belongs in no list, like a product that is hidden from the catalogue. */
	unlisted: z.boolean().default(false),
});

/** The options of `chiselLoader()`. */
export interface LoaderOptions {
	/** One post type or several. Default: `post`. */
	type?: string | string[];
}

/**
 * Loads WordPress items into a content collection, keyed by ID. `render(entry)` gives the prepared
 * content.
 */
export function chiselLoader({ type = 'post' }: LoaderOptions = {}): Loader & {
	schema: typeof schema;
} {
	const types = [type].flat();

	async function load(context: LoaderContext): Promise<void> {
		const { store } = context;
		const content = await bridge().content();
		const entries = await entriesOf(types, content);
		const ids = new Set(entries.map((entry) => String(entry.id)));
		const collections = new Collections(content.site.taxonomies, bridge());

		checkTypes(types, content);
		shared.compile?.collections.push(context.collection);

		for (const id of store.keys().filter((key) => !ids.has(key))) {
			store.delete(id);
		}

		for (const entry of entries) {
			// A card in a field changes with the item that it shows.
			const version = collections.versionOf(entry) + JSON.stringify(entry.fields ?? '');
			const digest = context.generateDigest(version);

			if (store.get(String(entry.id))?.digest !== digest) {
				const body = content.body(entry.id);
				const fields = entry.fields ?? body.fields;
				const { id, data, rendered } = collections.entryOf(entry, { ...body, fields });

				store.set({ id, data: await context.parseData({ id, data }), digest, rendered });
			}
		}
	}

	// `live-collections.ts` reads the types. They are on the function, so that a loader which wraps this
	// one is not taken for it.
	return { name: 'chisel', schema, load: Object.assign(load, { chiselTypes: types }) };
}

/** Lists the entries of some types, with their declared fields as a view gets them. */
async function entriesOf(types: string[], content: Content): Promise<Entry[]> {
	const entries: Entry[] = [];

	for (const entry of content.entries.values().filter(({ type }) => types.includes(type))) {
		if (!entry.fields) {
			entries.push(entry);
			continue;
		}

		const item = await ask({ of: 'item', id: entry.id });

		if (item) {
			entries.push({ ...entry, fields: item.fields });
		}
	}

	return entries;
}

function checkTypes(types: string[], { cursor, site }: Content): void {
	const known = site.types.map(({ name }) => name);
	const unknown = types.find((name) => !known.includes(name));

	if (unknown !== undefined && cursor !== null) {
		throw new Error(`WordPress has no public type "${unknown}". It has: ${known.join(', ')}.`);
	}
}

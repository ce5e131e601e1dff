import type { Loader } from 'astro/loaders';
import { z } from 'astro/zod';
import type { Content, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import { asFolder } from '../urls/paths.ts';
import { type Item, itemSchema } from '../wordpress/schema.ts';
import { bridge } from './bridge.ts';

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

	return {
		name: 'chisel',
		schema,
		async load(context) {
			const { store } = context;
			const content = await bridge().content();
			const entries = [...content.entries.values()].filter((entry) => types.includes(entry.type));
			const ids = new Set(entries.map((entry) => String(entry.id)));
			const termsOf = termResolver(content);

			checkTypes(types, content);

			for (const id of store.keys().filter((key) => !ids.has(key))) {
				store.delete(id);
			}

			for (const entry of entries) {
				const id = String(entry.id);
				const terms = termsOf(entry);
				const href = hrefOf(entry.path, bridge());
				const digest = context.generateDigest({ entry: entry.digest, terms, href });

				if (store.get(id)?.digest !== digest) {
					const { html, jsonLd, titleIn, ...body } = content.body(entry.id);
					const seo = { ...entry.seo, ...(jsonLd && { jsonLd }) };
					const hidesTitle = titleIn !== undefined;
					const data = await context.parseData({
						id,
						data: { ...entry, ...body, seo, hidesTitle, terms, href, path: asFolder(entry.path) },
					});

					store.set({ id, data, digest, rendered: { html } });
				}
			}
		},
	};
}

function checkTypes(types: string[], { cursor, site }: Content): void {
	const known = site.types.map(({ name }) => name);
	const unknown = types.find((name) => !known.includes(name));

	if (unknown !== undefined && cursor !== null) {
		throw new Error(`WordPress has no public type "${unknown}". It has: ${known.join(', ')}.`);
	}
}

function termResolver({ site }: Content): (entry: Entry) => Item['terms'] {
	const byId = new Map(
		site.taxonomies.flatMap(({ terms }) => terms.map((term) => [term.id, term])),
	);

	return (entry) =>
		Object.fromEntries(
			Object.entries(entry.terms).map(([name, ids]) => [
				name,
				ids.flatMap((id) => byId.get(id) ?? []),
			]),
		);
}

import { z } from 'zod';
import { sourcesSchema } from '../sources/source.ts';
import { wordsSchema } from '../words/words.ts';

const optionsSchema = z.strictObject({
	/**
	 * The component that renders each `page` of the plan, such as `./src/views/View.astro`. Without a
	 * view Chisel adds no pages, and content comes through the loader alone.
	 */
	view: z.string().optional(),
	/** The file that declares the custom fields of post types with Zod, such as `./src/fields.ts`. */
	fields: z.string().optional(),
	/** Origins of content besides WordPress, from `chisel-wp/sources`. */
	sources: sourcesSchema.default([]),
	/** The project's own words, by language, such as `{ en: { blog: 'Journal' } }`. */
	words: wordsSchema.default({}),
	/** Whether to build `/search/` and its index. Default: `true`. */
	search: z.boolean().default(true),
	/** Old paths, each with its new path or URL. */
	redirects: z.record(z.string(), z.string()).default({}),
	/** Other hosts that old posts have media on, such as `old.example.com`. */
	mediaHosts: z.array(z.string()).default([]),
});

/** The options of `chisel()` in Astro's config. */
export type ChiselOptions = z.input<typeof optionsSchema>;

/** The options of `chisel()`, with their defaults filled in. */
export type Options = z.output<typeof optionsSchema>;

/** Checks the options of `chisel()`, and throws an error that lists every fault. */
export function parseOptions(options: ChiselOptions): Options {
	const { data, error } = optionsSchema.safeParse(options);

	if (!data) {
		throw new Error(`Mend the options of chisel() in Astro's config:\n${z.prettifyError(error)}`);
	}

	return data;
}

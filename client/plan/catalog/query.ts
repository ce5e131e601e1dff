import { z } from 'zod';
import type { TermGroup } from '../page.ts';
import { ORDERS, type Selection } from './questions.ts';

type OneOrMore<Value> = Value | readonly Value[];

/** Says which items `getItems()` lists. */
export interface ItemsQuery<Type extends string = string> {
	/** One post type or several. Default: `post`. */
	type?: OneOrMore<Type>;
	/**
	 * Slugs or IDs by taxonomy, such as `{ category: 'news' }`: an item needs a term of each taxonomy.
	 * Or a page's `terms`, or a list of IDs: an item needs any one of them.
	 */
	terms?: Record<string, OneOrMore<string | number>> | readonly (TermGroup | number)[];
	/** The IDs of items to leave out. */
	exclude?: OneOrMore<number>;
	/**
	 * The newest come first by `date` and `modified`, and the most viewed by `views`. `order` is the one
	 * that editors set. Default: `date`.
	 */
	orderBy?: Selection['orderBy'];
	/** The slug of a language, or `all`. Default: the language of the page that asks. */
	language?: string;
	/** Default: all. */
	limit?: number;
}

const oneOrMore = <Value>(schema: z.ZodType<Value>): z.ZodType<Value[]> =>
	z.preprocess((value) => [value].flat(), z.array(schema));

const termGroup = z.object({ terms: z.array(z.object({ id: z.int() })) });
const anyOf = z.array(z.union([z.int(), termGroup]));
const ofEach = z.record(z.string(), oneOrMore(z.union([z.string(), z.int()])));

const querySchema = z.strictObject({
	type: oneOrMore(z.string()).default(['post']),
	terms: z
		.union([anyOf, ofEach], {
			error: "Give slugs or IDs by taxonomy, a page's terms, or a list of IDs",
		})
		.optional(),
	exclude: oneOrMore(z.int()).optional(),
	orderBy: z.enum(ORDERS).optional(),
	language: z.string().min(1).optional(),
	limit: z.int().nonnegative().optional(),
});

/** Checks a query, and puts it in the one short form in which it is stored. */
export function selectionOf(query: ItemsQuery, languageOfPage?: string): Selection {
	const { data, error } = querySchema.safeParse(query);

	if (!data) {
		throw new TypeError(`Mend the query of getItems():\n${z.prettifyError(error)}`);
	}

	const { type, terms, language = languageOfPage, ...rest } = data;

	return {
		types: type,
		terms: terms && groupsOf(terms),
		...rest,
		language: language === 'all' ? undefined : language,
	};
}

function groupsOf(terms: z.output<typeof anyOf | typeof ofEach>): Selection['terms'] {
	if (Array.isArray(terms)) {
		return [
			terms.flatMap((each) => (typeof each === 'number' ? each : each.terms.map(({ id }) => id))),
		];
	}

	return Object.entries(terms).map(([taxonomy, group]) =>
		group.map((term) => (typeof term === 'number' ? term : `${taxonomy}:${term}`)),
	);
}

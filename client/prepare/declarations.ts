import type { Site } from '../wordpress/schema.ts';
import type { WordOverrides } from '../words/words.ts';
import type { FieldSchemas } from './fields.ts';
import type { BlockRules } from './html/block-marks.ts';

/** What a project's code says about the content that it wants. */
export interface Declarations {
	/** The blocks that the project swaps for components. */
	blocks: string[];
	fields: FieldSchemas;
	/** A hash of `fields`. */
	fieldsDigest: string;
	words?: WordOverrides | undefined;
}

/** Says which words are written into an item's content, such as the text of the link to a form. */
export interface WordRules {
	overrides: WordOverrides | undefined;
	/** The tag of each language, by its slug. `''` has the site's own. */
	tags: Record<string, string>;
}

/** How the blocks and fields of each item are prepared. */
export interface ItemRules {
	blocks: BlockRules;
	fields: FieldSchemas;
	fieldsDigest: string;
	words: WordRules;
}

/** The declarations of a project that has none. */
export const NO_DECLARATIONS: Declarations = { blocks: [], fields: {}, fieldsDigest: '' };

/** Takes from a site what decides the words in its items. */
export function wordRulesOf(overrides: WordOverrides | undefined, site: Site): WordRules {
	const tags = site.languages?.map(({ slug, language }): [string, string] => [slug, language]);

	return { overrides, tags: { ...Object.fromEntries(tags ?? []), '': site.language } };
}

/** Works out which blocks must be found by their class, and keeps the sources of those in use. */
export function blockRulesOf(swapped: string[], { blocks }: Pick<Site, 'blocks'>): BlockRules {
	const { withAttributes = [], sources = {} } = blocks ?? {};

	return {
		unmarked: swapped.filter((name) => !withAttributes.includes(name)),
		sources: Object.fromEntries(
			[...swapped, ...withAttributes].sort().map((name) => [name, sources[name]]),
		),
	};
}

import type { Site } from '../wordpress/schema.ts';
import type { FieldSchemas } from './fields.ts';
import type { BlockRules } from './html/block-marks.ts';

/** What a project's code says about the content that it wants. */
export interface Declarations {
	/** The blocks that the project swaps for components. */
	blocks: string[];
	fields: FieldSchemas;
	/** A hash of `fields`. */
	fieldsDigest: string;
}

/** How the blocks and fields of each item are prepared. */
export interface ItemRules {
	blocks: BlockRules;
	fields: FieldSchemas;
}

/** The declarations of a project that has none. */
export const NO_DECLARATIONS: Declarations = { blocks: [], fields: {}, fieldsDigest: '' };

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

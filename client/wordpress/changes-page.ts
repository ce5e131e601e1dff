import { z } from 'zod';
import { type Changes, changesSchema, itemSchema, siteSchema } from './schema.ts';

/** The ID by which the site stands among items. */
export const SITE_ID = 0;

/** An item, or the site, that WordPress sent in a shape that cannot be read. */
export interface Unreadable {
	id: number;
	/** Which field is wrong, in words that are safe in public. */
	reason: string;
	/** Whether the item has a password or a paywall, so that no older copy of it may be shown. */
	hidesText: boolean;
}

/** One page of changes, with the parts that cannot be read set apart. */
export interface ChangesPage extends Changes {
	unreadable: Unreadable[];
}

/** Reads a page of changes. An item that a filter has broken fails alone, and so does the site. */
export const changesPageSchema: z.ZodType<ChangesPage> = changesSchema
	.extend({
		items: z.array(z.looseObject({ id: itemSchema.shape.id })),
		site: z.unknown().optional(),
	})
	.transform(({ items, site, ...rest }) => {
		const unreadable: Unreadable[] = [];

		function read<Shape>(schema: z.ZodType<Shape>, id: number, json: unknown): Shape | undefined {
			const { data, error } = schema.safeParse(json);
			const [issue] = error?.issues ?? [];

			if (issue) {
				const flags = json as { protected?: unknown; hidesText?: unknown } | null;

				unreadable.push({
					id,
					reason: `WordPress sent a value for "${issue.path.join('.')}" that Chisel cannot read (${issue.message}).`,
					hidesText: id !== SITE_ID && (flags?.protected !== false || Boolean(flags.hidesText)),
				});
			}

			return data;
		}

		return {
			...rest,
			items: items.flatMap((item) => read(itemSchema, item.id, item) ?? []),
			site: site === undefined ? undefined : read(siteSchema, SITE_ID, site),
			unreadable,
		};
	});

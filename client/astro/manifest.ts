import { z } from 'zod';

export const MANIFEST_PATH = '/chisel.json';

/** `/chisel.json`, from which WordPress learns what is live. It is public. */
export const manifestSchema = z.object({
	version: z.literal(1),
	cursor: z.string().nullable(),
	builtAt: z.string(),
	/** The site answers preview links. */
	previews: z.boolean(),
	/** The last run of `chisel serve` failed; `cursor` is that of the last good one. */
	failure: z.object({ reason: z.string(), at: z.string() }).optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function manifestOf(cursor: string | null, previews: boolean): Manifest {
	return { version: 1, cursor, builtAt: new Date().toISOString(), previews };
}

/** `/chisel.json`, from which WordPress learns what is live. It is public. */
interface Manifest {
	version: 1;
	cursor: string | null;
	builtAt: string;
	/** The site answers preview links. */
	previews: boolean;
	/** The last run of `chisel serve` failed; `cursor` is that of the last good one. */
	failure?: { reason: string; at: string };
}

export function manifestOf(cursor: string | null, previews: boolean, reason?: string): Manifest {
	const builtAt = new Date().toISOString();
	const failure = reason === undefined ? undefined : { reason, at: builtAt };

	return { version: 1, cursor, builtAt, previews, failure };
}

/** The content of `/chisel.json`, a public file from which WordPress learns what is live. */
interface Manifest {
	version: 1;
	cursor: string | null;
	builtAt: string;
	/** Whether the site answers preview links. */
	previews: boolean;
	/** Present if the last run of `chisel serve` failed. `cursor` is then the last good run's. */
	failure?: { reason: string; at: string };
}

/** Makes the manifest. `reason` says why the last run failed, if it did. */
export function manifestOf(cursor: string | null, previews: boolean, reason?: string): Manifest {
	const builtAt = new Date().toISOString();
	const failure = reason === undefined ? undefined : { reason, at: builtAt };

	return { version: 1, cursor, builtAt, previews, failure };
}

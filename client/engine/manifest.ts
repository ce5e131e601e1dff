import { WipeError } from '../store/wipe.ts';

/** The content of `/chisel.json`, a public file from which WordPress learns what is live. */
interface Manifest {
	version: 1;
	cursor: string | null;
	builtAt: string;
	/** Whether the site answers preview links. */
	previews: boolean;
	/** Says that the site has archives of authors and dates, and RSS feeds, as 0.1.0 does not. */
	archives: true;
	/** The items that have no page, because a redirect rule has their path. */
	redirected?: { ids: number[] };
	/** Present if the last run failed. `cursor` is then the last good run's. */
	failure?: { reason: string; at: string; code?: 'wipe' };
	/** The items that are older than `cursor` says, by reason. A reason with no IDs is for other pages. */
	failed?: { reason: string; ids: number[] }[];
	ownPages?: OldOwnPages;
}

/** The project's own pages, while they are older than the rest of the site. */
export interface OldOwnPages {
	cursor: string;
	/** The items that those pages stand in for. */
	ids: number[];
}

/** What is not on the site as its cursor says. */
export interface Shortfall {
	/** Why the last run failed, in an error whose message is safe in public. */
	failure?: Error;
	/** The reasons by item. An ID of 0 stands for the pages that are no item's. */
	failed?: ReadonlyMap<number, string>;
	redirected?: number[];
	ownPages?: OldOwnPages;
}

/** Makes the manifest. */
export function manifestOf(
	cursor: string | null,
	previews: boolean,
	{ failure, failed = new Map(), redirected = [], ownPages }: Shortfall = {},
): Manifest {
	const builtAt = new Date().toISOString();
	const groups = Array.from(
		Map.groupBy(failed, ([, reason]) => reason),
		([reason, items]) => ({ reason, ids: items.map(([id]) => id).filter((id) => id > 0) }),
	);

	return {
		version: 1,
		cursor,
		builtAt,
		previews,
		archives: true,
		redirected: redirected.length > 0 ? { ids: redirected } : undefined,
		failure: failure && {
			reason: failure.message,
			at: builtAt,
			code: failure instanceof WipeError ? 'wipe' : undefined,
		},
		failed: groups.length > 0 ? groups : undefined,
		ownPages,
	};
}

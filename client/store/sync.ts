import { setImmediate } from 'node:timers/promises';
import { count, type Log, progress } from '../log.ts';
import { type WordPress, WordPressError } from '../wordpress/wordpress.ts';
import { PendingUpdate } from './pending-update.ts';
import type { Store } from './store.ts';

/** How many items one sync changed and removed. */
export interface SyncTotals {
	changed: number;
	removed: number;
}

/** Brings the store up to date with WordPress, or throws and leaves the last good copy in place. */
export async function sync(wordpress: WordPress, store: Store, log: Log): Promise<SyncTotals> {
	// The changes come first, so that a withdrawal does not wait for a long read of everything.
	const totals = await readInto(store, wordpress, 'changes', log);
	const state = await store.state();

	if (!state || (await store.isComplete(state))) {
		return totals;
	}

	log.info('An older chisel-wp filled the store, so everything is read from WordPress once more.');

	return readInto(store, wordpress, 'everything', log);
}

/** Reads from WordPress, and writes all of that to the store or nothing. */
async function readInto(
	store: Store,
	wordpress: WordPress,
	what: 'changes' | 'everything',
	log: Log,
): Promise<SyncTotals> {
	const from = await store.state();
	const update = await fetchUpdate(wordpress, from && what === 'changes' ? from.cursor : null, log);

	if (update.replacesStore && update.items.size === 0 && from?.size) {
		throw new WordPressError(
			`WordPress has a different database, with nothing published, while the store holds ` +
				`${count(from.size, 'item')}. If that is right, run "chisel cache clear".`,
		);
	}

	if (!(await store.apply(from, update))) {
		// Another sync finished first. Asking again from that sync's cursor costs one small request.
		return sync(wordpress, store, log);
	}

	return { changed: update.items.size, removed: update.replacesStore ? 0 : update.deleted.size };
}

async function fetchUpdate(
	wordpress: WordPress,
	since: string | null,
	log: Log,
): Promise<PendingUpdate> {
	const update = new PendingUpdate(since === null);
	const report = progress(log);
	let page = await wordpress.changes(since);

	while (page.more) {
		if (page.cursor === since) {
			throw new WordPressError(
				'WordPress keeps sending the same page of changes. Exclude chisel/v1 from its caches.',
			);
		}

		since = page.cursor;

		// WordPress works on the next page while this one is compressed.
		[page] = await Promise.all([
			wordpress.changes(since),
			setImmediate(page).then((current) => update.add(current)),
		]);
		report(`Syncing: ${count(update.items.size, 'item')} so far`);
	}

	update.add(page);

	return update;
}

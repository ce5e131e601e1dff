import { setImmediate } from 'node:timers/promises';
import { count, type Log, progress } from '../log.ts';
import type { Notices } from '../wordpress/schema.ts';
import { type WordPress, WordPressError } from '../wordpress/wordpress.ts';
import { PendingUpdate } from './pending-update.ts';
import type { ItemKey } from './snapshot.ts';
import type { Store } from './store.ts';
import { refuseWipe } from './wipe.ts';

/** How many items one sync changed and removed, and what else WordPress said. */
export interface SyncOutcome {
	totals: { changed: number; removed: number };
	notices: Notices;
}

/** The options of a sync. */
export interface SyncOptions {
	/** Whether the store may lose most of its items, if WordPress has another database. */
	confirmsRemoval?: boolean;
}

/** Brings the store up to date with WordPress, or throws and leaves the last good copy in place. */
export async function sync(
	wordpress: WordPress,
	store: Store,
	log: Log,
	options: SyncOptions = {},
): Promise<SyncOutcome> {
	/** Reads from WordPress, and writes all of that to the store or nothing. */
	async function read(what: 'changes' | 'everything'): Promise<SyncOutcome> {
		const from = await store.state();
		const update = await fetchUpdate(
			wordpress,
			from && what === 'changes' ? from.cursor : null,
			log,
		);
		const { notices, replacesStore, items, deleted } = update;

		update.isRemovalConfirmed =
			Boolean(options.confirmsRemoval) || Boolean(notices.removalConfirmed);

		if (from && replacesStore && !update.isRemovalConfirmed) {
			await refuseIfWipe(update, store);
		}

		if (!(await store.apply(from, update))) {
			// Another sync finished first. Asking again from that sync's cursor costs one small request.
			return sync(wordpress, store, log, options);
		}

		return { totals: { changed: items.size, removed: replacesStore ? 0 : deleted.size }, notices };
	}

	// The changes come first, so that a withdrawal does not wait for a long read of everything.
	const outcome = await read('changes');
	const state = await store.state();

	if (!state || (await store.isComplete(state))) {
		return outcome;
	}

	log.info('An older chisel-wp filled the store, so everything is read from WordPress once more.');

	return read('everything');
}

/**
 * Throws if an update that replaces the store lacks most of the stored items. They are matched by
 * type and slug, because any two databases share their first IDs.
 */
async function refuseIfWipe(update: PendingUpdate, store: Store): Promise<void> {
	const nameOf = ({ type, slug }: ItemKey): string => `${type} ${slug}`;
	const coming = new Set(Array.from(update.items.values(), ({ key }) => nameOf(key)));
	const held = [...((await store.snapshot())?.keys.values() ?? [])];
	const lost = held.filter((key) => !coming.has(nameOf(key)));

	refuseWipe({ before: held.length, lost: lost.length, after: update.items.size });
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

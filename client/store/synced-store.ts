import { count, type Log, newWarnings } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { SITE_ID } from '../wordpress/changes-page.ts';
import type { Notices } from '../wordpress/schema.ts';
import { type Connection, WordPress, WordPressError } from '../wordpress/wordpress.ts';
import type { Notes } from './notes.ts';
import type { KeyValues } from './key-value.ts';
import type { Snapshot } from './snapshot.ts';
import { Storage, STORAGE_NAMES } from './storage.ts';
import { Store, type StoreState } from './store.ts';
import { sync, type SyncOptions, type SyncOutcome } from './sync.ts';

/**
 * The outcome of a sync, or of an attempt at one, with access to the store. The totals and notices
 * are missing when WordPress was not asked, or did not answer.
 */
export interface SyncResult extends Partial<SyncOutcome> {
	/** The store's state, or `null` when WordPress has never answered. */
	state: StoreState | null;
	notes: Notes;
	failure?: WordPressError;
	snapshot(): Promise<Snapshot | null>;
}

/**
 * Keeps the store in step with WordPress, and reads from the store. Builds, the dev server and
 * `chisel serve` get their content through this class.
 */
export class SyncedStore {
	readonly #wordpress: WordPress;
	readonly #storage: Storage;
	readonly #stores = new Map<KeyValues, Store>();
	readonly #log: Log;
	readonly #warn: (warnings: string[]) => void;
	readonly #options: SyncOptions;

	constructor(settings: Settings & Connection, log: Log, options: SyncOptions = {}) {
		this.#options = options;
		this.#warn = newWarnings(log);
		this.#wordpress = new WordPress(settings, log);
		this.#storage = new Storage(STORAGE_NAMES.store, settings, log);
		this.#log = log;
	}

	/**
	 * Syncs, unless the store is younger than `maxAge` seconds, and hands the result to `use`. If the
	 * store turns out to be damaged or Redis fails meanwhile, both steps run again.
	 */
	read<Result>(maxAge: number, use: (result: SyncResult) => Promise<Result>): Promise<Result> {
		return this.#storage.use(async (records) => {
			const store = this.#stores.get(records) ?? new Store(records);

			this.#stores.set(records, store);
			const outcome = await this.#sync(store, maxAge);

			const [state, notes] = [await store.state(), await store.notes()];

			if (outcome.notices) {
				this.#warn(await warningsOf(outcome.notices, notes, store));
			}

			return use({ ...outcome, state, notes, snapshot: () => store.snapshot() });
		});
	}

	/** Has WordPress publish the attributes of some blocks, which the next sync then brings. */
	askForBlocks(names: string[], secret: string): Promise<void> {
		return this.#wordpress.askForBlocks(names, secret);
	}

	close(): Promise<void> {
		this.#stores.clear();

		return this.#storage.close();
	}

	async #sync(
		store: Store,
		maxAge: number,
	): Promise<Pick<SyncResult, 'totals' | 'notices' | 'failure'>> {
		const state = maxAge > 0 ? await store.state() : null;

		if (state && Date.now() - state.syncedAt < maxAge * 1000) {
			return {};
		}

		try {
			return await sync(this.#wordpress, store, this.#log, this.#options);
		} catch (error) {
			if (error instanceof WordPressError) {
				return { failure: error };
			}

			throw error;
		}
	}
}

/** Items that fail for one reason, such as a firewall, are counted if they are more than this. */
const MOST_NAMED = 5;

/** Names each item that the store does not hold as it was last saved. */
async function warningsOf(notices: Notices, notes: Notes, store: Store): Promise<string[]> {
	const { failed = [], missingPosts } = notices;
	const warnings: string[] = [];

	const byReason = Map.groupBy(failed, ({ reason }) => reason);
	const single = [...notes.unreadable];

	for (const [reason, items] of byReason) {
		if (items.length > MOST_NAMED) {
			warnings.push(
				`At least ${count(items.length, 'item')} keep their last good pages, or have none. ${reason}`,
			);
		} else {
			single.push(...items.map(({ id }): [number, string] => [id, reason]));
		}
	}

	for (const [id, reason] of single) {
		const key = await store.key(id);

		if (id === SITE_ID) {
			warnings.push(`The site's menus, terms and styles stay as they were. ${reason}`);
		} else if (key) {
			warnings.push(`The ${key.type} ${id} at ${key.path} keeps its last good page. ${reason}`);
		} else {
			warnings.push(`Item ${id} has no page. ${reason}`);
		}
	}

	if (missingPosts) {
		warnings.push(
			`WordPress's database has lost the posts of ${count(missingPosts, 'item')}, and nobody ` +
				'deleted them in WordPress, so their pages are kept. Restore the database, or confirm the ' +
				'removal on the Chisel screen in WordPress.',
		);
	}

	return warnings;
}

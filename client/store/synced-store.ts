import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { type Connection, WordPress, WordPressError } from '../wordpress/wordpress.ts';
import type { Records } from './records.ts';
import type { Snapshot } from './snapshot.ts';
import { Storage, STORAGE_NAMES } from './storage.ts';
import { Store, type StoreState } from './store.ts';
import { sync, type SyncTotals } from './sync.ts';

/** The outcome of a sync, or of an attempt at one, with access to the store. */
export interface SyncResult {
	/** The store's state, or `null` when WordPress has never answered. */
	state: StoreState | null;
	/** What the sync changed. Missing when WordPress was not asked, or did not answer. */
	totals?: SyncTotals;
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
	readonly #stores = new Map<Records, Store>();
	readonly #log: Log;

	constructor(settings: Settings & Connection, log: Log) {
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

			return use({ ...outcome, state: await store.state(), snapshot: () => store.snapshot() });
		});
	}

	close(): Promise<void> {
		this.#stores.clear();

		return this.#storage.close();
	}

	async #sync(store: Store, maxAge: number): Promise<Pick<SyncResult, 'totals' | 'failure'>> {
		const state = maxAge > 0 ? await store.state() : null;

		if (state && Date.now() - state.syncedAt < maxAge * 1000) {
			return {};
		}

		try {
			return { totals: await sync(this.#wordpress, store, this.#log) };
		} catch (error) {
			if (error instanceof WordPressError) {
				return { failure: error };
			}

			throw error;
		}
	}
}

import { type Log, messageOf } from '../log.ts';
import type { SyncedStore } from '../store/synced-store.ts';
import type { Site } from '../wordpress/schema.ts';

/** Asks WordPress for the attributes of the blocks that a project swaps, or says why they are missing. */
export class BlockRequests {
	readonly #store: SyncedStore;
	readonly #secret: string | undefined;
	readonly #log: Log;

	/** The blocks that were missing at the last attempt, so that a refusal is not met again at each sync. */
	#tried = '';

	constructor(store: SyncedStore, secret: string | undefined, log: Log) {
		this.#store = store;
		this.#secret = secret;
		this.#log = log;
	}

	/** Asks for those of the blocks that a site lacks, and tells whether WordPress has added them. */
	async ask(blocks: string[], site: Site): Promise<boolean> {
		const missing = blocks.filter((name) => !site.blocks?.withAttributes.includes(name));
		const isNew = missing.join() !== this.#tried;

		this.#tried = missing.join();

		if (missing.length === 0 || !isNew) {
			return false;
		}

		const advice = await this.#try(missing, site);

		if (advice) {
			this.#log.warn(
				`WordPress does not publish the attributes of ${missing.join(', ')}. Until it does, a block ` +
					`is found by its class, and its component gets only what its HTML holds. ${advice}`,
			);
		}

		return !advice;
	}

	async #try(missing: string[], site: Site): Promise<string | undefined> {
		if (!site.blocks) {
			return 'Update the plugin.';
		}

		if (!this.#secret) {
			return 'Set CHISEL_SECRET, or add the block under Settings on the Chisel screen in WordPress.';
		}

		return this.#store.askForBlocks(missing, this.#secret).then(() => undefined, messageOf);
	}
}

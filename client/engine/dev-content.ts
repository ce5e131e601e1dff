import { type Log, messageOf } from '../log.ts';
import type { PlannedSite } from './pipeline.ts';

/**
 * Holds the dev server's content. Requests are answered from the store at once, and old content is
 * refreshed in the background.
 */
export class DevContent {
	readonly #load: (maxAge: number) => Promise<PlannedSite>;
	readonly #ttl: number;
	readonly #log: Log;
	#planned: Promise<PlannedSite> | undefined;
	#askedAt = 0;
	#refreshing = false;

	/** The function to call when a refresh has brought changes. */
	onChange: () => Promise<void> = () => Promise.resolve();

	constructor(load: (maxAge: number) => Promise<PlannedSite>, ttl: number, log: Log) {
		this.#load = load;
		this.#ttl = ttl;
		this.#log = log;
	}

	/**
	 * Gives the content as last loaded. A first load that fails is not kept, so the next request
	 * tries again.
	 */
	current(): Promise<PlannedSite> {
		this.#planned ??= this.#load(Infinity).catch((error: unknown) => {
			this.#planned = undefined;
			throw error;
		});

		return this.#planned;
	}

	/**
	 * Asks WordPress for changes if the content is older than the TTL. A failure is logged, not
	 * thrown.
	 */
	async refreshIfOld(): Promise<void> {
		if (this.#refreshing) {
			return;
		}

		this.#refreshing = true;

		try {
			await this.#refresh(await this.current());
		} catch (error) {
			this.#log.warn(messageOf(error));
		} finally {
			this.#refreshing = false;
		}
	}

	async #refresh(before: PlannedSite): Promise<void> {
		const checkedAt = Math.max(this.#askedAt, before.state?.syncedAt ?? 0);

		if (before.state && Date.now() - checkedAt < this.#ttl * 1000) {
			return;
		}

		this.#askedAt = Date.now();
		const after = await this.#load(this.#ttl);

		this.#planned = Promise.resolve(after);

		if (after.content.cursor !== before.content.cursor) {
			await this.onChange();
		}
	}
}

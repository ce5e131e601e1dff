import { setTimeout as sleep } from 'node:timers/promises';
import { type Log, messageOf } from '../log.ts';
import type { PlannedSite } from './pipeline.ts';

/** The pauses between two questions to WordPress: while it answers, and while it does not. */
const PAUSE_MS = { usual: 700, afterFailure: 30_000 };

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
	#refreshing: Promise<boolean> | undefined;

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

	/** Asks WordPress for changes again and again, until the signal is aborted. */
	async follow(signal: AbortSignal): Promise<void> {
		let pause = PAUSE_MS.usual;

		while (!signal.aborted) {
			const isUp = await this.refreshIfOld();

			pause = isUp ? PAUSE_MS.usual : Math.min(pause * 4, PAUSE_MS.afterFailure);
			await sleep(pause, undefined, { signal, ref: false }).catch(() => undefined);
		}
	}

	/**
	 * Asks WordPress for changes if the content is older than the TTL. A failure is logged, and gives
	 * `false`.
	 */
	refreshIfOld(): Promise<boolean> {
		return (this.#refreshing ??= this.#refresh()
			.catch((error: unknown) => {
				this.#log.warn(messageOf(error));

				return false;
			})
			.finally(() => (this.#refreshing = undefined)));
	}

	/** Plans the site again from what is stored, as after a refresh of the sources. */
	async reload(): Promise<void> {
		await this.current();
		await this.idle();
		this.#planned = Promise.resolve(await this.#load(Infinity));
		await this.onChange();
	}

	/** Waits for a refresh that is under way. */
	async idle(): Promise<void> {
		await this.#refreshing;
	}

	async #refresh(): Promise<boolean> {
		const before = await this.current();
		const checkedAt = Math.max(this.#askedAt, before.state?.syncedAt ?? 0);

		if (before.state && Date.now() - checkedAt < this.#ttl * 1000) {
			return true;
		}

		this.#askedAt = Date.now();
		const after = await this.#load(this.#ttl);

		this.#planned = Promise.resolve(after);

		if (after.content.cursor !== before.content.cursor) {
			await this.onChange();
		}

		return !after.failure;
	}
}

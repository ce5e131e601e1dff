import { isBehind } from '../../wordpress/cursor.ts';

/** The first and the longest pause before what failed is tried again. */
const RETRY_MS = { first: 2000, longest: 5 * 60_000 };

/** The pauses before each new sync while WordPress's replies are behind its own webhook. */
const CATCH_UP_MS = [250, 500, 1000, 2000, 2000, 5000, 5000, 15_000, 30_000, 60_000, 120_000];

/** Keeps the timers of the runs that nobody has asked for. */
export class FollowUps {
	readonly #run: (kind: 'sync' | 'retry') => void;
	#retry: NodeJS.Timeout | undefined;
	#retryMs = RETRY_MS.first;
	#sync: NodeJS.Timeout | undefined;
	#awaited: { cursor: string; pauses: number[] } | undefined;

	constructor(run: (kind: 'sync' | 'retry') => void) {
		this.#run = run;
	}

	/** Notes the cursor that a webhook has named. */
	expect(cursor: string): void {
		if (!this.#awaited || !isBehind(cursor, this.#awaited.cursor)) {
			this.#awaited = { cursor, pauses: [...CATCH_UP_MS] };
		}
	}

	/**
	 * Arranges another sync if this one ended short of a webhook's cursor, as when WordPress reads from
	 * a replica that lags, or if WordPress will be ready to try a failed item again.
	 */
	afterSync(cursor: string | null, retryAfterSeconds: number | undefined): void {
		const isLagging = cursor !== null && this.#awaited && isBehind(cursor, this.#awaited.cursor);
		const pause = isLagging ? this.#awaited?.pauses.shift() : undefined;
		const ms = pause ?? (retryAfterSeconds ?? Infinity) * 1000;

		clearTimeout(this.#sync);

		if (pause === undefined) {
			this.#awaited = undefined;
		}

		if (ms < 2 ** 31) {
			this.#sync = setTimeout(() => this.#run('sync'), Math.max(ms, CATCH_UP_MS[0] ?? 0));
		}
	}

	/** Arranges to try again what failed, each time later. Gives the pause in seconds. */
	afterFailure(): number {
		const ms = this.#retryMs;

		clearTimeout(this.#retry);
		this.#retry = setTimeout(() => this.#run('retry'), ms);
		this.#retryMs = Math.min(ms * 2, RETRY_MS.longest);

		return ms / 1000;
	}

	/** Notes that nothing needs to be tried again. */
	afterSuccess(): void {
		clearTimeout(this.#retry);
		this.#retryMs = RETRY_MS.first;
	}

	stop(): void {
		clearTimeout(this.#retry);
		clearTimeout(this.#sync);
	}
}

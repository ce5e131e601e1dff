import type { SearchIndex } from '../../search/search-index.ts';
import { CoalescingJob } from './job.ts';

/** A merge waits for this long a pause in the edits, but no longer than the second time after the first edit. */
const WAIT_MS = { quiet: 2 * 60_000, longest: 5 * 60_000 };

/** Decides when the search index takes in its recent changes, which is when a withdrawn page's words leave it. */
export class SearchMerges {
	readonly job: CoalescingJob;
	readonly #index: Pick<SearchIndex, 'canMerge' | 'mustMerge' | 'merge'>;
	#timer: NodeJS.Timeout | undefined;
	#deadline: number | undefined;
	#isWholeWanted = false;

	constructor(index: SearchIndex, onError: (error: unknown) => void, onIdle: () => void) {
		this.#index = index;
		this.job = new CoalescingJob(() => this.#merge(), onError, onIdle);
	}

	/** Arranges a merge, if there is anything to merge. With `isWhole`, all of the index is made again now. */
	afterRun(isWhole = false): void {
		this.#isWholeWanted ||= isWhole;

		if (this.#isWholeWanted || this.#index.mustMerge) {
			this.job.request();
		} else {
			this.#arrange();
		}
	}

	#arrange(): void {
		clearTimeout(this.#timer);

		if (this.#index.canMerge) {
			this.#deadline ??= Date.now() + WAIT_MS.longest;

			const ms = Math.min(WAIT_MS.quiet, this.#deadline - Date.now());

			this.#timer = setTimeout(() => this.job.request(), ms).unref();
		}
	}

	async #merge(): Promise<void> {
		const isWhole = this.#isWholeWanted;

		this.#isWholeWanted = false;
		this.#deadline = undefined;
		await this.#index.merge({ isWhole }).finally(() => this.#arrange());
	}
}

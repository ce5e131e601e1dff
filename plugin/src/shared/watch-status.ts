import apiFetch from '@wordpress/api-fetch';
import { addQueryArgs } from '@wordpress/url';
import { isUnderWay, type Status } from './status.ts';

const CHANGED = 'chisel:changed';

/** The milliseconds between two requests: the first wait in a state, and the longest wait. */
const PACE = {
	underWay: { first: 500, longest: 10_000 },
	failed: { first: 3000, longest: 60_000 },
	settled: { first: 15_000, longest: 120_000 },
};

/** Tells every watcher on the page to ask again now. */
export function announceChange(): void {
	window.dispatchEvent(new Event(CHANGED));
}

/**
 * Calls a function at each announced change.
 *
 * @returns A function that stops it.
 */
export function watchChanges(listener: () => void): () => void {
	window.addEventListener(CHANGED, listener);

	return () => window.removeEventListener(CHANGED, listener);
}

/**
 * Follows the status of an item, or of the site when there is no `id`. It asks less and less often
 * while nothing changes, and not at all in a hidden tab. When the status changes, every other
 * watcher on the page asks too, so that no two places disagree.
 *
 * @returns A function that stops it.
 */
export function watchStatus(
	{ id, known }: { id?: number; known: Status },
	onStatus: (status: Status) => void,
): () => void {
	let last = known;
	let isAnnouncing = false;
	let repeats = 0;
	let timer: ReturnType<typeof setTimeout> | undefined;
	// Only the latest request counts, since an earlier reply may describe the time before a save.
	let newest = 0;

	function wait(): void {
		const settled = last.state === 'failed' ? PACE.failed : PACE.settled;
		const { first, longest } = isUnderWay(last) ? PACE.underWay : settled;

		timer = setTimeout(() => void ask(), Math.min(first * 1.5 ** repeats++, longest));
	}

	async function ask(): Promise<void> {
		if (document.hidden) {
			return;
		}

		const request = ++newest;
		const path = addQueryArgs('/chisel/v1/status', { id });
		// A failure is ignored, because WordPress shows a notice for a lost connection or login.
		const status = await apiFetch<Status>({ path }).catch(() => undefined);

		if (request !== newest) {
			return;
		}

		if (status) {
			show(status);
		}

		wait();
	}

	function show(status: Status): void {
		const hasChanged = status.state !== last.state || status.leaving !== last.leaving;

		last = status;
		onStatus(status);

		if (hasChanged) {
			repeats = 0;
			isAnnouncing = true;
			announceChange();
			isAnnouncing = false;
		}
	}

	function rest(): void {
		clearTimeout(timer);
		newest++;
	}

	function restart(): void {
		rest();
		repeats = 0;
		void ask();
	}

	const stopWatching = watchChanges(() => isAnnouncing || restart());

	document.addEventListener('visibilitychange', restart);

	// The first status came with the page, which never waits for the public site, so it may be old.
	void ask();

	return () => {
		rest();
		stopWatching();
		document.removeEventListener('visibilitychange', restart);
	};
}

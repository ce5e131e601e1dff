import { setImmediate } from 'node:timers/promises';

const LONGEST_STRETCH_MS = 2;

/** Gives a function to await in a long loop, so that visitors are answered in between. */
export function eventLoopYielder(): () => Promise<void> {
	let since = performance.now();

	return async () => {
		if (performance.now() - since > LONGEST_STRETCH_MS) {
			await setImmediate();
			since = performance.now();
		}
	};
}

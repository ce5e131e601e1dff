import { setImmediate } from 'node:timers/promises';

const LONGEST_STRETCH_MS = 2;

/**
 * Gives a function to await in each turn of a long loop. The function yields to the event loop
 * every few milliseconds, so that previews are answered meanwhile.
 */
export function eventLoopYielder(): () => Promise<void> {
	let since = performance.now();

	return async () => {
		if (performance.now() - since > LONGEST_STRETCH_MS) {
			await setImmediate();
			since = performance.now();
		}
	};
}

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * V8 flags that keep the process small. By default V8 sizes the heap for the machine, and would keep some
 * 150 MB of garbage after a first run. They cost about a fifth of that run's speed.
 */
const FLAGS = [
	'--semi-space-growth-factor=1',
	'--heap-growing-percent=30',
	'--optimize-for-size',
	// The memory in which other threads collect or compile is never given back.
	'--single-threaded-gc',
	'--liftoff-only',
	'--no-turbofan',
];

/** Sets those flags. Call this before anything large is loaded. */
export function keepMemorySmall(): void {
	FLAGS.forEach((flag) => setFlagsFromString(flag));
}

/** Gives the pages that this thread's heap no longer needs back to the system, which V8 does only when pressed. */
export function releaseMemory(): void {
	setFlagsFromString('--expose-gc');
	(runInNewContext('gc') as (options: object) => void)({ type: 'major', flavor: 'last-resort' });
}

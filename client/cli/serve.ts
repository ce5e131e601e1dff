import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';

/**
 * How long a stop may take: less than the ten seconds that Docker waits. The next start finishes
 * any work that was cut short.
 */
const STOP_WITHIN_MS = 8000;

/**
 * V8 flags that keep the heap small. By default V8 sizes the heap for the machine, and would keep
 * some 150 MB of garbage after a first run. The flags cost about a tenth of that run's speed.
 */
const SMALL_HEAP = ['--semi-space-growth-factor=1', '--heap-growing-percent=30'];

/** Runs `chisel serve` until SIGTERM or SIGINT, and then ends the process. */
export async function serveUntilStopped(settings: Settings, log: Log): Promise<never> {
	SMALL_HEAP.forEach((flag) => setFlagsFromString(flag));

	const { serve } = await import('../serve/serve.ts');
	const signalled = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
	const stop = await serve(settings, log);

	await signalled;
	await Promise.race([stop(), sleep(STOP_WITHIN_MS)]);
	log.info('Stopped.');
	process.exit(0);
}

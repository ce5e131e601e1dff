import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';

/** Less than the ten seconds that Docker waits. What is cut short, the next start finishes. */
const STOP_WITHIN_MS = 8000;

/**
 * V8 sizes its heap for the machine rather than the site, and would keep some 150 MB of garbage
 * after a first run. These trade about a tenth of that run's speed for it.
 */
const SMALL_HEAP = ['--semi-space-growth-factor=1', '--heap-growing-percent=30'];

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

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../log.ts';
import { serve } from '../serve/serve.ts';
import type { Settings } from '../settings/settings.ts';

/** Less than the ten seconds that Docker waits. What is cut short, the next start finishes. */
const STOP_WITHIN_MS = 8000;

export async function serveUntilStopped(settings: Settings, log: Log): Promise<never> {
	const signalled = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
	const stop = await serve(settings, log);

	await signalled;
	await Promise.race([stop(), sleep(STOP_WITHIN_MS)]);
	log.info('Stopped.');
	process.exit(0);
}

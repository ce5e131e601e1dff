import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../log.ts';
import { keepMemorySmall } from '../serve/memory.ts';
import type { Settings } from '../settings/settings.ts';

/**
 * How long a stop may take: less than the ten seconds that Docker waits. The next start finishes
 * any work that was cut short.
 */
const STOP_WITHIN_MS = 8000;

/** Runs `chisel serve` until SIGTERM or SIGINT, and then ends the process. */
export async function serveUntilStopped(settings: Settings, log: Log): Promise<never> {
	keepMemorySmall();

	const { serve } = await import('../serve/serve.ts');
	const signalled = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
	const stop = await serve(settings, log);

	await signalled;
	await Promise.race([stop(), sleep(STOP_WITHIN_MS)]);
	log.info('Stopped.');
	process.exit(0);
}

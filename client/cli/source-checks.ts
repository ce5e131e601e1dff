import { configuredSources } from '../astro/configured-sources.ts';
import { refresh } from '../engine/sources.ts';
import { count, type Log, messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { infoOf } from '../sources/source.ts';
import { failureOf, warningsOf } from '../sources/status.ts';
import type { Check } from './check.ts';

/** Loads each source now, and makes a check of each. What is loaded is kept, as a renewed token must be. */
export async function sourceChecks(settings: Settings, log: Log): Promise<Record<string, Check>> {
	try {
		const sources = await configuredSources(settings.root);
		const prepared = await refresh(sources, settings, log, { force: true });

		const checks = sources.map(infoOf).map((source): [string, Check] => [
			`Source "${source.label}"`,
			() => {
				const failure = failureOf(source, prepared);
				const items = count(prepared?.sources[source.key]?.items.length ?? 0, 'item');

				if (failure) {
					throw new Error(failure);
				}

				return [`It gives ${items}.`, ...warningsOf(source, prepared)].join(' ');
			},
		]);

		return Object.fromEntries(checks);
	} catch (error) {
		return { Sources: () => Promise.reject(new Error(messageOf(error))) };
	}
}

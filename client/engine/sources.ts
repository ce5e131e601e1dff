import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import type { Prepared } from '../sources/prepared.ts';
import type { RefreshOptions } from '../sources/refresh.ts';
import type { Source } from '../sources/source.ts';

/** Refreshes a project's sources. A project that has none never loads the code for that. */
export async function refresh(
	sources: Source[],
	settings: Settings,
	log: Log,
	options?: RefreshOptions,
): Promise<Prepared | undefined> {
	if (sources.length === 0) {
		return undefined;
	}

	return (await import('../sources/refresh.ts')).refreshSources(sources, settings, log, options);
}

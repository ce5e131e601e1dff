import { isDeepStrictEqual } from 'node:util';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { filesOf, type Prepared, PreparedFolder, type PreparedSource } from './prepared.ts';
import { infoOf, type Source } from './source.ts';
import { SourceCache } from './source-cache.ts';
import { thumbnailsOf } from './thumbnails.ts';
import { Web } from './web.ts';

/** When to load a source that is still fresh. */
export interface RefreshOptions {
	force?: boolean;
	/** The name of WordPress's last Rebuild. One that is new to this data folder counts as `force`. */
	rebuild?: string | undefined;
	/** The time limit of one request. */
	timeoutMs?: number;
}

/**
 * Loads the sources that are due, copies their pictures, and leaves the result for publishing to read.
 * A source that fails keeps its last good content, and does not hold up another.
 */
export async function refreshSources(
	sources: Source[],
	settings: Settings,
	log: Log,
	{ force = false, rebuild, timeoutMs }: RefreshOptions = {},
): Promise<Prepared> {
	const startedAt = Date.now();
	const folder = new PreparedFolder(settings.dataDir);
	const cache = new SourceCache(settings, log);
	const before = folder.read();
	const isForced =
		force || (before !== undefined && rebuild !== undefined && rebuild !== before.rebuild);

	async function prepare(source: Source): Promise<[string, PreparedSource]> {
		const { key } = infoOf(source);
		const old = before?.sources[key];
		const web = new Web(source.hosts, timeoutMs);

		try {
			const { state, ...record } = await cache.current(source, web, isForced, old);
			const isNew = record.loadedAt !== old?.loadedAt;

			return [
				key,
				{
					...record,
					thumbnails: await thumbnailsOf(
						record.items,
						old?.thumbnails ?? {},
						isNew,
						web,
						folder.assets,
					),
				},
			];
		} finally {
			await web.close();
		}
	}

	if (isForced) {
		await folder.assets.deleteDamaged();
	}

	const entries = await Promise.all(sources.map(prepare)).finally(() => cache.close());

	// JSON drops what is undefined, so that this can be compared with what was read.
	const prepared = JSON.parse(
		JSON.stringify({ rebuild: rebuild ?? before?.rebuild, sources: Object.fromEntries(entries) }),
	) as Prepared;

	if (!isDeepStrictEqual(prepared, before)) {
		folder.write(prepared);

		// A server may still be publishing the version before.
		await folder.assets.keepOnly(new Set([...filesIn(prepared), ...filesIn(before)]), startedAt);
	}

	return prepared;
}

function filesIn(prepared: Prepared | undefined): string[] {
	return Object.values(prepared?.sources ?? {})
		.flatMap((source) => Object.values(source?.thumbnails ?? {}))
		.flatMap((thumbnail) => (typeof thumbnail === 'string' ? [] : filesOf(thumbnail)));
}

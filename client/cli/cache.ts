import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { RedisDown } from '../store/redis.ts';
import { SOURCES_STORAGE, Storage, STORAGE_NAMES } from '../store/storage.ts';

/** Runs `chisel cache clear`, which empties the store and the `cached()` values, and makes each source due. */
export async function clearCache(settings: Settings, log: Log): Promise<void> {
	const storages = Object.values(STORAGE_NAMES).map((name) => new Storage(name, settings, log));
	const results = await Promise.allSettled([
		...storages.map((storage) => storage.clear().finally(() => storage.close())),
		expireSources(new Storage(SOURCES_STORAGE, settings, log)),
	]);
	const fault: unknown = results.find((result) => result.status === 'rejected')?.reason;

	if (fault instanceof RedisDown) {
		throw new Error(`The disk is cleared, but Redis is down (${fault.message}). Try again later.`);
	}

	if (fault instanceof Error) {
		throw fault;
	}

	log.info(`Cleared the store and the cache, on disk${settings.redisUrl ? ' and in Redis' : ''}.`);
}

async function expireSources(storage: Storage): Promise<void> {
	await storage
		.use(async (records) =>
			records.write({ remove: (await records.list('fresh')).map(([name]) => name) }),
		)
		.finally(() => storage.close());
}

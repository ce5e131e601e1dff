import { loadSettings } from './settings/settings.ts';
import { Cache, type CacheOptions } from './store/cache.ts';

export type { CacheOptions };

let cache: Cache | undefined;

/**
 * Keeps JSON from a source of your own beside Chisel's store: on disk, or in Redis.
 *
 * @example
 * const stars = await cached({ source: 'github', params: { repo }, ttl: 3600 }, () => starsOf(repo));
 */
export function cached<Value>(
	options: CacheOptions,
	load: () => Value | Promise<Value>,
): Promise<Value> {
	cache ??= new Cache(loadSettings(process.cwd()), console);

	return cache.get(options, load);
}

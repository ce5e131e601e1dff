import { noteCachedRead } from './outside-reads.ts';
import { COMPILE_VARIABLE } from './settings/compile-variable.ts';
import { loadSettings } from './settings/settings.ts';
import { Cache, type CacheOptions } from './store/cache.ts';

export type { CacheOptions };

/**
 * How long a compile of `chisel serve` waits for a value that is being refreshed. No visitor waits
 * for that compile, and its process ends as soon as the pages are built.
 */
const COMPILE_WAIT_MS = 30_000;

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
	const waitMs = process.env[COMPILE_VARIABLE] ? COMPILE_WAIT_MS : 0;

	noteCachedRead();
	cache ??= new Cache(loadSettings(process.cwd()), console, waitMs);

	return cache.get(options, load);
}

import { setTimeout as sleep } from 'node:timers/promises';
import { digest } from '../digest.ts';
import { type Log, messageOf } from '../log.ts';
import { fromRecord, pack, type KeyValues, toRecord, unpack } from './key-value.ts';
import { Storage, STORAGE_NAMES, type StorageSettings } from './storage.ts';

const WEEK = 7 * 24 * 3600;

/** The options of `cached()`. */
export interface CacheOptions {
	/** The name of the service that the value comes from, such as `github`. */
	source: string;
	/** What is asked of the source, as JSON. The order of keys does not matter. */
	params?: unknown;
	/** How many seconds the value stays fresh. Default: `CHISEL_CACHE_TTL`. */
	ttl?: number;
	/**
	 * For how many seconds after `ttl` the old value is given while a new one loads. Default: a week.
	 */
	stale?: number;
}

interface Stored {
	storedAt: number;
	value?: unknown;
}

/** Keeps the JSON values of `cached()` beside the store, on disk or in Redis. */
export class Cache {
	readonly #storage: Storage;
	readonly #defaultTtl: number;
	readonly #log: Log;
	readonly #loading = new Map<string, Promise<unknown>>();
	readonly #waitMs: number;
	#users = 0;

	/** `waitMs` is how long to wait for a new value before an old one is given. */
	constructor(settings: StorageSettings & { cacheTtl: number }, log: Log, waitMs = 0) {
		this.#waitMs = waitMs;
		this.#storage = new Storage(STORAGE_NAMES.cache, settings, log);
		this.#defaultTtl = settings.cacheTtl;
		this.#log = log;
	}

	/**
	 * Gives the stored value, or else calls `load` and stores the result. An error from `load` is
	 * thrown or logged, never stored.
	 */
	async get<Value>(options: CacheOptions, load: () => Value | Promise<Value>): Promise<Value> {
		const { source, params = null, ttl = this.#defaultTtl, stale = WEEK } = options;

		if (!(ttl >= 0 && stale >= 0)) {
			throw new RangeError(`The "ttl" and "stale" of "${source}" must be seconds, 0 or more.`);
		}

		const key = digest(JSON.stringify([source, params], sortKeys));
		const stored = await this.#use((records) => read(records, key));
		const age = stored ? (Date.now() - stored.storedAt) / 1000 : Infinity;

		if (!stored || age >= ttl + stale) {
			return (await this.#load(key, ttl + stale, load)) as Value;
		}

		if (age < ttl) {
			return stored.value as Value;
		}

		const refreshed = this.#load(key, ttl + stale, load).catch((error: unknown) => {
			this.#log.warn(`"${source}" failed, so its old value stays: ${messageOf(error)}`);

			return stored.value;
		});

		if (this.#waitMs === 0) {
			return stored.value as Value;
		}

		return (await Promise.race([
			refreshed,
			sleep(this.#waitMs, stored.value, { ref: false }),
		])) as Value;
	}

	#load(key: string, lifetime: number, load: () => unknown): Promise<unknown> {
		const run = async (): Promise<unknown> => {
			const json = JSON.stringify({ value: await load(), storedAt: Date.now() });

			await this.#use((records) => write(records, key, json, lifetime));

			// A new value also goes through JSON, so that a cache hit and a miss give the same result.
			return (JSON.parse(json) as Stored).value;
		};

		const loading = this.#loading.get(key) ?? run().finally(() => this.#loading.delete(key));

		this.#loading.set(key, loading);

		return loading;
	}

	/**
	 * Runs `work`, and closes the storage when its last user is done, so that a script or a build can
	 * end.
	 */
	async #use<Result>(work: (records: KeyValues) => Promise<Result>): Promise<Result> {
		this.#users++;

		try {
			return await this.#storage.use(work);
		} finally {
			if (--this.#users === 0) {
				await this.#storage.close();
			}
		}
	}
}

async function read(records: KeyValues, key: string): Promise<Stored | undefined> {
	const [record] = await records.get([`value/${key}`]);

	return record ? (JSON.parse(unpack(record)) as Stored) : undefined;
}

/** Stores a value, and removes the values that have expired. */
async function write(
	records: KeyValues,
	key: string,
	json: string,
	lifetime: number,
): Promise<void> {
	const expired = (await records.list('expiry'))
		.filter(([, expiry]) => (fromRecord(expiry) as number) < Date.now())
		.flatMap(([name]) => [name, name.replace('expiry/', 'value/')]);
	const expiry = Math.min(Date.now() + lifetime * 1000, Number.MAX_SAFE_INTEGER);

	await records.write({
		remove: expired,
		set: [
			[`value/${key}`, pack(json)],
			[`expiry/${key}`, toRecord(expiry)],
		],
	});
}

/** A replacer for `JSON.stringify` that makes the order of an object's keys irrelevant. */
function sortKeys(_name: string, value: unknown): unknown {
	if (value instanceof Map || value instanceof Set || value instanceof URLSearchParams) {
		return [...value];
	}

	if (value && typeof value === 'object' && !Array.isArray(value)) {
		return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
	}

	return value;
}

import { join } from 'node:path';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { SqliteKeyValues } from './disk.ts';
import { DamagedRecordsError, type KeyValues } from './key-value.ts';
import { RedisConnection, RedisDown, redisPrefix, RedisKeyValues } from './redis.ts';

/**
 * The names of the sets of records that Chisel keeps. Each name ends in the version of its format.
 */
export const STORAGE_NAMES = { store: 'store-v1', cache: 'cache-v1' };

/** The name of the records of sources. They are not cleared, since a service may no longer give all of them. */
export const SOURCES_STORAGE = 'sources-v1';

/** The settings that decide where records are kept. */
export type StorageSettings = Pick<Settings, 'dataDir' | 'redisUrl' | 'wordpressUrl'>;

/** Chooses where records are kept: in Redis while Redis answers, and otherwise on disk. */
export class Storage {
	readonly #name: string;
	readonly #settings: StorageSettings;
	readonly #log: Log;
	readonly #disk: SqliteKeyValues;
	#redis: Promise<{ connection: RedisConnection; records: KeyValues }> | undefined;

	constructor(name: string, settings: StorageSettings, log: Log) {
		this.#name = name;
		this.#settings = settings;
		this.#log = log;
		this.#disk = new SqliteKeyValues(join(settings.dataDir, `${name}.db`));
	}

	/**
	 * Runs `work` on the records. `work` runs again on disk if Redis fails, and again on empty
	 * records if the records are damaged.
	 */
	async use<Result>(work: (records: KeyValues) => Promise<Result>): Promise<Result> {
		try {
			const redis = await this.#connect();

			if (redis) {
				await redis.connection.check();

				return await this.#resettingIfDamaged(redis.records, work);
			}
		} catch (error) {
			if (!(error instanceof RedisDown)) {
				throw error;
			}

			this.#log.warn(`Redis is down (${error.message}), so Chisel uses the disk for now.`);
		}

		return this.#resettingIfDamaged(this.#disk, work);
	}

	/** Removes the records from the disk and from Redis. */
	async clear(): Promise<void> {
		try {
			// Empty the file rather than delete it, because a running server would go on using the
			// deleted file.
			await this.#disk.write({ wipe: true });
		} catch (error) {
			if (!(error instanceof DamagedRecordsError)) {
				throw error;
			}

			await this.#disk.destroy();
		}

		await (await this.#connect())?.records.destroy();
	}

	/**
	 * Closes the database and the connection, so that the process can end. The next use opens them
	 * again.
	 */
	async close(): Promise<void> {
		const redis = this.#redis;

		this.#redis = undefined;
		this.#disk.close();
		(await redis)?.connection.close();
	}

	#connect(): Promise<{ connection: RedisConnection; records: KeyValues }> | undefined {
		const { redisUrl, wordpressUrl } = this.#settings;

		if (redisUrl) {
			this.#redis ??= RedisConnection.open(redisUrl).then((connection) => ({
				connection,
				records: new RedisKeyValues(connection, redisPrefix(wordpressUrl) + this.#name),
			}));
		}

		return this.#redis;
	}

	async #resettingIfDamaged<Result>(
		records: KeyValues,
		work: (records: KeyValues) => Promise<Result>,
	): Promise<Result> {
		try {
			return await work(records);
		} catch (error) {
			if (!(error instanceof DamagedRecordsError)) {
				throw error;
			}

			this.#log.warn(`What Chisel stored is damaged (${error.message}), so it is fetched again.`);
			await records.destroy();

			return work(records);
		}
	}
}

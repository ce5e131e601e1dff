import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import pLimit from 'p-limit';
import { digest } from '../digest.ts';
import { messageOf } from '../log.ts';
import { isExpected, type KeyValues, type Write } from './key-value.ts';

const CONNECT_TIMEOUT_MS = 3000;
const COMMAND_TIMEOUT_MS = 20_000;

/** How long Redis has to answer a ping. A Redis that is frozen takes connections, and never answers. */
const PING_TIMEOUT_MS = 750;

/** How long a new connection is not waited for, once a Redis has been found frozen. */
const FROZEN_FOR_MS = 30_000;

/** When each Redis was last found frozen, by URL. */
const frozenAt = new Map<string, number>();

/** Thrown when Redis cannot be reached, or refuses a command. */
export class RedisDown extends Error {}

/**
 * Gives the prefix of one site's keys and channels, so that several sites and other programs can
 * share a Redis.
 */
export function redisPrefix(wordpressUrl: string): string {
	return `chisel:${digest(wordpressUrl).slice(0, 12)}:`;
}

/**
 * Connects to Redis, and reconnects in the background. While Redis is down, commands fail at once.
 */
export class RedisConnection {
	readonly client: Redis;
	readonly #url: string;
	#fault = 'not connected';

	private constructor(client: Redis, url: string) {
		this.#url = url;
		this.client = client.on('error', (error: NodeJS.ErrnoException) => {
			this.#fault = error.message || (error.code ?? this.#fault);
		});
	}

	/** Opens a connection. Only the first attempt is awaited, whether or not it succeeds. */
	static async open(url: string): Promise<RedisConnection> {
		const { Redis } = await import('ioredis');
		const { protocol, hostname } = new URL(url);
		const isAddress = /^[\d.]+$|^\[/.test(hostname);
		const connection = new RedisConnection(
			new Redis(url, {
				lazyConnect: true,
				enableOfflineQueue: false,
				maxRetriesPerRequest: 0,
				connectTimeout: CONNECT_TIMEOUT_MS,
				commandTimeout: COMMAND_TIMEOUT_MS,
				// Hosted services pick a certificate by the host's name, which ioredis does not send.
				...(protocol === 'rediss:' && { tls: isAddress ? {} : { servername: hostname } }),
			}),
			url,
		);

		// The constructor's error listener keeps the reason for a failure, and the first command
		// reports that reason.
		const connecting = connection.client.connect().catch(() => undefined);
		const wasFrozen = Date.now() - (frozenAt.get(url) ?? 0) < FROZEN_FOR_MS;

		await connection.#endsWithin(wasFrozen ? 0 : CONNECT_TIMEOUT_MS, connecting);

		return connection;
	}

	/**
	 * Throws unless Redis answers at once. A connection that gets no answer is made anew, so that
	 * later commands fail at once until Redis is back.
	 */
	async check(): Promise<void> {
		if (
			!(await this.#endsWithin(
				PING_TIMEOUT_MS,
				this.run((client) => client.ping()),
			))
		) {
			this.client.stream.destroy();

			throw new RedisDown(this.#fault);
		}
	}

	async #endsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
		// The second wait lets in an answer that came while this process was busy.
		const timeUp = sleep(ms, undefined, { ref: false }).then(() => setImmediate(false));
		const hasEnded = await Promise.race([work.then(() => true), timeUp]);

		if (!hasEnded) {
			this.#fault = 'it does not answer';
		}

		if (!hasEnded && ms > 0) {
			frozenAt.set(this.#url, Date.now());
		}

		return hasEnded;
	}

	async run<Result>(work: (client: Redis) => Promise<Result>): Promise<Result> {
		try {
			return await work(this.client);
		} catch (error) {
			throw new RedisDown(this.client.status === 'ready' ? messageOf(error) : this.#fault);
		}
	}

	close(): void {
		this.client.disconnect();
	}
}

/** Keeps records in one Redis hash, so that eviction takes all of them or none. */
export class RedisKeyValues implements KeyValues {
	readonly #redis: RedisConnection;
	readonly #key: string;

	/** Runs transactions one at a time, because WATCH applies to the whole connection. */
	readonly #inTurn = pLimit(1);

	constructor(redis: RedisConnection, key: string) {
		this.#redis = redis;
		this.#key = key;
	}

	async get(names: readonly string[]): Promise<(Buffer | null)[]> {
		if (names.length === 0) {
			return [];
		}

		return this.#redis.run((client) => client.hmgetBuffer(this.#key, ...names));
	}

	list(group: string): Promise<[string, Buffer][]> {
		return this.#redis.run(async (client) => {
			const pages = client.hscanBufferStream(this.#key, { match: `${group}/*`, count: 5000 });
			const found = new Map<string, Buffer>();

			for await (const page of pages as AsyncIterable<Buffer[]>) {
				for (let index = 0; index < page.length; index += 2) {
					found.set(String(page[index]), page[index + 1] as Buffer);
				}
			}

			return [...found];
		});
	}

	write(write: Write): Promise<boolean> {
		return this.#inTurn(() => this.#redis.run((client) => transact(client, this.#key, write)));
	}

	async destroy(): Promise<void> {
		await this.write({ wipe: true });
	}
}

async function transact(client: Redis, key: string, write: Write): Promise<boolean> {
	const { expect, wipe, set = [], remove = [] } = write;

	if (expect) {
		await client.watch(key);

		if (!isExpected(await client.hgetBuffer(key, expect.name), expect.value)) {
			await client.unwatch();
			return false;
		}
	}

	const transaction = client.multi();

	if (wipe) {
		transaction.del(key);
	}

	for (const name of remove) {
		transaction.hdel(key, name);
	}

	for (const [name, value] of set) {
		transaction.hset(key, name, value);
	}

	const results = await transaction.exec();
	const failure = results?.find(([error]) => error)?.[0];

	if (failure) {
		throw failure;
	}

	return results !== null;
}

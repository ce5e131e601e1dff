import { isDeepStrictEqual } from 'node:util';
import { type Log, messageOf } from '../log.ts';
import { readEnvFiles } from '../settings/env-file.ts';
import type { Settings } from '../settings/settings.ts';
import { fromRecord, pack, unpack } from '../store/key-value.ts';
import { SOURCES_STORAGE, Storage } from '../store/storage.ts';
import { itemWithoutLogins, withoutLogins } from './logins.ts';
import type { SourceStatus } from './prepared.ts';
import { infoOf, type Source, SourceError } from './source.ts';
import { type StoredItem, storedItems } from './stored-item.ts';
import type { Web } from './web.ts';

const DEFAULT_TTL = 3600;
/** The longest pause after a failure, in seconds. A source that hangs must not slow every build down. */
const PAUSE_AFTER_FAILURE = 300;
const LOAD_TIMEOUT_MS = 120_000;

/** What is kept of one source. */
export interface SourceRecord extends SourceStatus {
	items: StoredItem[];
	state: Record<string, unknown>;
}

/** Keeps each source's last good items, on disk or in Redis, and loads them again when they are old. */
export class SourceCache {
	readonly #storage: Storage;
	readonly #root: string;

	constructor(settings: Settings, log: Log) {
		this.#storage = new Storage(SOURCES_STORAGE, settings, log);
		this.#root = settings.root;
	}

	/**
	 * Gives a source's record, after a load if one is due. `known` stands in for a record that is older,
	 * as the one on disk is while Redis is down.
	 */
	async current(
		source: Source,
		web: Web,
		force: boolean,
		known?: Omit<SourceRecord, 'state'>,
	): Promise<SourceRecord> {
		const { key } = infoOf(source);
		const [name, fresh] = [`source/${key}`, `fresh/${key}`];
		const { stored, isCleared } = await this.#storage.use(async (records) => {
			const [packed, mark] = await records.get([name, fresh]);

			return {
				stored: packed && (fromRecord(Buffer.from(unpack(packed))) as SourceRecord),
				isCleared: !mark,
			};
		});

		const newest = known && known.loadedAt > (stored?.loadedAt ?? 0) ? known : stored;
		const { loadedAt = 0, items: kept = [], warnings = [], failure } = newest ?? {};
		// Version 0.2.0 stored items with their logins. Such a record is replaced now, even if the load fails.
		const items = kept.map((item) => itemWithoutLogins(item, source.hosts));
		const hasLogins = !isDeepStrictEqual(items, kept);
		const record = { loadedAt, items, warnings, failure, state: stored?.state ?? {} };

		if (!force && !isCleared && !hasLogins && !isDue(record, source.ttl ?? DEFAULT_TTL)) {
			return record;
		}

		const next = await this.#load(source, web, record);

		await this.#storage.use((records) =>
			records.write({
				set: [
					[name, pack(JSON.stringify(next))],
					[fresh, Buffer.from('1')],
				],
			}),
		);

		return next;
	}

	close(): Promise<void> {
		return this.#storage.close();
	}

	async #load(source: Source, web: Web, record: SourceRecord): Promise<SourceRecord> {
		const { state, items: previous } = record;
		const variables = { ...readEnvFiles(this.#root), ...process.env };
		const secrets = new Set(stringsIn(state));
		const warnings: string[] = [];
		const warn = (message: string): void => void warnings.push(message);
		const redact = (text: string): string =>
			withoutSecrets(text, [...secrets, ...stringsIn(state)]);

		function secret(name: string): string | undefined {
			const value = variables[name]?.trim() || undefined;

			secrets.add(value ?? '');

			return value;
		}

		try {
			const given = await inTime(
				source.load({ fetch: web.get, secret, previous: structuredClone(previous), state, warn }),
			);
			const items = storedItems(given, previous, warn, source.hosts);

			return { loadedAt: Date.now(), items, state, warnings: warnings.map(redact) };
		} catch (error) {
			const details = redact(messageOf(error));
			const reason = error instanceof SourceError ? details : 'It failed. The log has the details.';

			return {
				...record,
				warnings: warnings.map(redact),
				failure: { at: Date.now(), reason, details },
			};
		}
	}
}

function isDue({ loadedAt, failure }: SourceStatus, ttl: number): boolean {
	const [since, seconds] = failure
		? [failure.at, Math.min(ttl, PAUSE_AFTER_FAILURE)]
		: [loadedAt, ttl];

	return Date.now() - since >= seconds * 1000;
}

function inTime<Value>(loading: Promise<Value>): Promise<Value> {
	const { promise: timeUp, reject } = Promise.withResolvers<never>();
	const timer = setTimeout(
		() => reject(new SourceError(`It took over ${LOAD_TIMEOUT_MS / 1000} s.`)),
		LOAD_TIMEOUT_MS,
	);

	return Promise.race([loading, timeUp]).finally(() => clearTimeout(timer));
}

function stringsIn(state: SourceRecord['state']): string[] {
	return Object.values(state).filter((value) => typeof value === 'string');
}

/** Takes the secrets out of a message, and the query and the password out of each URL in it. */
function withoutSecrets(text: string, secrets: string[]): string {
	return secrets
		.filter((secret) => secret.length >= 6)
		.reduce((rest, secret) => rest.replaceAll(secret, '[secret]'), withoutLogins(text))
		.replace(/(https?:\/\/[^\s?]*)\?\S*/g, '$1');
}

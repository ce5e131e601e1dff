import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync, type SQLOutputValue } from 'node:sqlite';
import { crc32 } from 'node:zlib';
import { messageOf } from '../../log.ts';
import type { Log } from '../../log.ts';
import { isCorrupt, removeDatabase } from '../../store/sqlite.ts';

type Kind = 'item' | 'styles' | 'plugin-styles' | 'media' | 'rebuild';

interface Row extends Record<string, SQLOutputValue> {
	key: string;
	json: string;
	bytes: Uint8Array<ArrayBuffer>;
	checksum: number;
}

const NO_BYTES = new Uint8Array();

const SET_UP = `
	PRAGMA busy_timeout = 5000;
	PRAGMA journal_mode = WAL;
	PRAGMA synchronous = OFF;
	CREATE TABLE IF NOT EXISTS memo (
		kind TEXT, key TEXT, json TEXT, bytes BLOB, checksum INTEGER, PRIMARY KEY (kind, key)
	)`;

/**
 * Stores the prepare cache in SQLite. Everything here can be prepared again, so a fault in the
 * database gives a warning and never stops a build.
 */
export class CacheDatabase {
	readonly #dataDir: string;
	readonly #path: string;
	readonly #log: Log;
	#database: DatabaseSync | null = null;
	#pending: { kind: Kind; key: string; json: string | null; bytes: Uint8Array }[] = [];
	#seenVersion: unknown;
	#hasWarned = false;

	constructor(dataDir: string, log: Log) {
		this.#dataDir = dataDir;
		this.#path = join(dataDir, 'prepared-v1.sqlite');
		this.#log = log;
	}

	/** Gives the stored rows of one kind, skipping any whose checksum is wrong. */
	*read<Value>(kind: Kind): Generator<{ key: string; value: Value; bytes: Uint8Array }> {
		try {
			const select = this.#open().prepare('SELECT * FROM memo WHERE kind = ?');

			for (const { key, json, bytes, checksum } of select.iterate(kind) as Iterable<Row>) {
				if (checksum === checksumOf(json, bytes)) {
					yield { key, value: JSON.parse(json) as Value, bytes };
				}
			}
		} catch (error) {
			this.#recover(error);
		}
	}

	/** Queues a row, which `flush` stores. */
	write(kind: Kind, key: string, value: unknown, bytes: Uint8Array = NO_BYTES): void {
		this.#pending.push({ kind, key, json: JSON.stringify(value), bytes });
	}

	/** Queues the removal of a row, which `flush` carries out. */
	delete(kind: Kind, key: string): void {
		this.#pending.push({ kind, key, json: null, bytes: NO_BYTES });
	}

	/** Stores all queued writes and removals in one transaction. */
	flush(): void {
		const changes = this.#pending.splice(0);

		if (changes.length === 0) {
			return;
		}

		try {
			const database = this.#open();
			const put = database.prepare('REPLACE INTO memo VALUES (?, ?, ?, ?, ?)');
			const remove = database.prepare('DELETE FROM memo WHERE kind = ? AND key = ?');

			database.exec('BEGIN IMMEDIATE');

			for (const { kind, key, json, bytes } of changes) {
				if (json === null) {
					remove.run(kind, key);
				} else {
					put.run(kind, key, json, bytes, checksumOf(json, bytes));
				}
			}

			database.exec('COMMIT');
		} catch (error) {
			this.#recover(error);
		}
	}

	/**
	 * Tells whether another process has written since `markWritesSeen`. The answer is also yes before
	 * the first such call.
	 */
	hasForeignWrites(): boolean {
		return this.#version() !== this.#seenVersion;
	}

	/** Notes that the caller has taken other processes' writes into account. */
	markWritesSeen(): void {
		this.#seenVersion = this.#version();
	}

	close(): void {
		this.#database?.close();
		this.#database = null;
	}

	#version(): unknown {
		try {
			return this.#open().prepare('PRAGMA data_version').get()?.data_version;
		} catch (error) {
			this.#recover(error);
			return null;
		}
	}

	#open(): DatabaseSync {
		if (!this.#database) {
			mkdirSync(this.#dataDir, { recursive: true });
			this.#database = new DatabaseSync(this.#path);
			this.#database.exec(SET_UP);
		}

		return this.#database;
	}

	#recover(error: unknown): void {
		this.close();

		if (isCorrupt(error)) {
			removeDatabase(this.#path);
		}

		if (!this.#hasWarned) {
			this.#hasWarned = true;
			this.#log.warn(`Could not use ${this.#path}: ${messageOf(error)}. Preparing without it.`);
		}
	}
}

function checksumOf(json: string, bytes: Uint8Array): number {
	return bytes.length > 0 ? crc32(bytes, crc32(json)) : crc32(json);
}

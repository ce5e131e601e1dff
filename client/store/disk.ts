import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import pRetry from 'p-retry';
import { DamagedRecordsError, isExpected, type KeyValues, type Write } from './key-value.ts';
import { isBusy, isCorrupt, removeDatabase } from './sqlite.ts';

/**
 * How to retry while another process is writing. Waiting inside SQLite would block the event loop,
 * and so a server's visitors.
 */
const WHILE_BUSY = { retries: 600, factor: 1, minTimeout: 50, randomize: true };

function bufferOf(value: unknown): Buffer {
	if (!(value instanceof Uint8Array)) {
		throw new DamagedRecordsError('a record is not binary');
	}

	return Buffer.from(value.buffer, value.byteOffset, value.length);
}

/**
 * Keeps records in one SQLite file, whose transactions survive a crash and keep processes apart.
 */
export class SqliteKeyValues implements KeyValues {
	readonly #file: string;
	readonly #isExclusive: boolean;
	#database: DatabaseSync | undefined;

	/** An exclusive file is for one process. SQLite then writes nothing to read it, as a full disk needs. */
	constructor(file: string, { isExclusive = false } = {}) {
		this.#file = file;
		this.#isExclusive = isExclusive;
	}

	get(names: readonly string[]): Promise<(Buffer | null)[]> {
		return this.#use((database) => get(database, names));
	}

	list(group: string): Promise<[string, Buffer][]> {
		// "0" is the character after "/", so the range holds every name that starts with `<group>/`.
		const sql = 'SELECT name, value FROM records WHERE name >= ? AND name < ?';

		return this.#use((database) =>
			database
				.prepare(sql)
				.all(`${group}/`, `${group}0`)
				.map((row) => [String(row.name), bufferOf(row.value)]),
		);
	}

	write(write: Write): Promise<boolean> {
		return this.#use((database) => {
			database.exec('BEGIN IMMEDIATE');

			try {
				const written = apply(database, write);

				database.exec('COMMIT');
				return written;
			} finally {
				if (database.isTransaction) {
					database.exec('ROLLBACK');
				}
			}
		});
	}

	destroy(): Promise<void> {
		this.close();
		removeDatabase(this.#file);

		return Promise.resolve();
	}

	close(): void {
		this.#database?.close();
		this.#database = undefined;
	}

	async #use<Result>(work: (database: DatabaseSync) => Result): Promise<Result> {
		try {
			return await pRetry(() => work(this.#open()), {
				...WHILE_BUSY,
				shouldRetry: ({ error }) => isBusy(error),
			});
		} catch (cause) {
			if (isCorrupt(cause)) {
				throw new DamagedRecordsError(`${this.#file} cannot be read`, { cause });
			}

			throw cause;
		}
	}

	#open(): DatabaseSync {
		if (this.#database) {
			return this.#database;
		}

		mkdirSync(dirname(this.#file), { recursive: true });
		const database = new DatabaseSync(this.#file);

		try {
			database.exec(`
				PRAGMA locking_mode = ${this.#isExclusive ? 'EXCLUSIVE' : 'NORMAL'};
				PRAGMA journal_mode = WAL;
				PRAGMA synchronous = NORMAL;
				CREATE TABLE IF NOT EXISTS records (name TEXT PRIMARY KEY, value BLOB NOT NULL);
			`);
		} catch (error) {
			database.close();
			throw error;
		}

		return (this.#database = database);
	}
}

function get(database: DatabaseSync, names: readonly string[]): (Buffer | null)[] {
	const select = database.prepare('SELECT value FROM records WHERE name = ?');

	return names.map((name) => select.get(name)).map((row) => (row ? bufferOf(row.value) : null));
}

function apply(database: DatabaseSync, write: Write): boolean {
	const { expect, wipe, set = [], remove = [] } = write;

	if (expect && !isExpected(get(database, [expect.name])[0], expect.value)) {
		return false;
	}

	if (wipe) {
		database.exec('DELETE FROM records');
	}

	const removeOne = database.prepare('DELETE FROM records WHERE name = ?');
	const setOne = database.prepare('INSERT OR REPLACE INTO records VALUES (?, ?)');

	for (const name of remove) {
		removeOne.run(name);
	}

	for (const [name, value] of set) {
		setOne.run(name, value);
	}

	return true;
}

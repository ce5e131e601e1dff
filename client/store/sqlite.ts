import { rmSync } from 'node:fs';

const SQLITE_BUSY = 5;
const SQLITE_CORRUPT = 11;
const SQLITE_NOTADB = 26;

/** Tells whether an SQLite error means that another process is writing. */
export function isBusy(error: unknown): boolean {
	return codeOf(error) === SQLITE_BUSY;
}

/** Tells whether an SQLite error means that the database file is damaged. */
export function isCorrupt(error: unknown): boolean {
	return [SQLITE_CORRUPT, SQLITE_NOTADB].includes(codeOf(error));
}

/**
 * Deletes a database's files. The write-ahead log goes first, so that SQLite never replays the log
 * into a new database.
 */
export function removeDatabase(file: string): void {
	for (const suffix of ['-wal', '-shm', '']) {
		rmSync(file + suffix, { force: true });
	}
}

/** Gives an SQLite error's primary code, which is the low byte of the extended code. */
function codeOf(error: unknown): number {
	return ((error as { errcode?: number }).errcode ?? 0) & 0xff;
}

import { rmSync } from 'node:fs';

const SQLITE_BUSY = 5;
const SQLITE_CORRUPT = 11;
const SQLITE_NOTADB = 26;

/** Another process is writing. */
export function isBusy(error: unknown): boolean {
	return codeOf(error) === SQLITE_BUSY;
}

export function isCorrupt(error: unknown): boolean {
	return [SQLITE_CORRUPT, SQLITE_NOTADB].includes(codeOf(error));
}

/** The log goes first, so that it is never replayed into a new database. */
export function removeDatabase(file: string): void {
	for (const suffix of ['-wal', '-shm', '']) {
		rmSync(file + suffix, { force: true });
	}
}

/** The low byte of an extended code is its kind. */
function codeOf(error: unknown): number {
	return ((error as { errcode?: number }).errcode ?? 0) & 0xff;
}

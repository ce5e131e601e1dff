import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { type Log, messageOf } from '../log.ts';
import { isBusy } from '../store/sqlite.ts';

/** Thrown when another process has locked a folder. */
export class FolderInUse extends Error {}

/**
 * Locks a data folder for one process, and gives the function that unlocks the folder. SQLite uses
 * the operating system's locks, so a killed process leaves no lock behind.
 */
export function lockDataFolder(dataDir: string, log: Log): () => void {
	let lock: DatabaseSync | undefined;

	mkdirSync(dataDir, { recursive: true });

	try {
		lock = new DatabaseSync(join(dataDir, 'serve.lock'));
		lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
	} catch (cause) {
		if (isBusy(cause)) {
			lock?.close();

			throw new FolderInUse(
				`Another chisel serve is using ${dataDir}. Stop it, or give this one its own CHISEL_DATA_DIR.`,
				{ cause },
			);
		}

		// A disk that is full must not keep the last good site from being served.
		log.warn(`Cannot write to ${dataDir} (${messageOf(cause)}). Is its disk full?`);
	}

	return () => lock?.close();
}

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';

/**
 * Locks a data folder for one server, and gives the function that unlocks the folder. SQLite uses
 * the operating system's locks, so a killed process leaves no lock behind.
 */
export function lockDataFolder(dataDir: string): () => void {
	mkdirSync(dataDir, { recursive: true });
	const lock = new DatabaseSync(join(dataDir, 'serve.lock'));

	try {
		lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
	} catch (cause) {
		lock.close();
		throw new Error(
			`Another chisel serve is using ${dataDir}. Stop it, or give this one its own CHISEL_DATA_DIR.`,
			{ cause },
		);
	}

	return () => lock.close();
}

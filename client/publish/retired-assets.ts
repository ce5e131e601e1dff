import {
	copyFileSync,
	existsSync,
	mkdirSync,
	renameSync,
	rmSync,
	statSync,
	utimesSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles } from '../engine/files.ts';
import { PATHS } from '../urls/paths.ts';

/** Matches the paths of the files whose name holds a hash of their content. */
export const HASHED = new RegExp(`^(${PATHS.astroAssets}|${PATHS.assets})`);

const GRACE_MS = 10 * 60_000;

/**
 * Keeps the assets that no page uses any more for ten minutes, for visitors who have just loaded an
 * old page.
 */
export class RetiredAssets {
	readonly path: string;

	constructor(dataDir: string) {
		this.path = join(dataDir, 'retired');
		mkdirSync(this.path, { recursive: true });
	}

	/** Moves a file out of the served folder into this one, if the file is a hashed asset and there is room. */
	take(path: string, file: string): void {
		if (!HASHED.test(path)) {
			return;
		}

		const kept = join(this.path, path);

		try {
			mkdirSync(dirname(kept), { recursive: true });
			renameSync(file, kept);
			utimesSync(kept, new Date(), new Date());
		} catch {
			// The caller deletes the file, and only visitors with an old page miss it.
		}
	}

	/** Serves a copy of a file for as long as a retired asset. */
	lend(path: string, file: string): void {
		const kept = join(this.path, path);

		if (!existsSync(kept)) {
			mkdirSync(dirname(kept), { recursive: true });
			copyFileSync(file, kept);
		}

		utimesSync(kept, new Date(), new Date());
	}

	/** Deletes the assets that have been kept long enough. */
	purge(): void {
		for (const file of listFiles(this.path).map((path) => join(this.path, path))) {
			if (Date.now() - statSync(file).mtimeMs > GRACE_MS) {
				rmSync(file);
			}
		}
	}
}

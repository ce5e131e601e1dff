import { mkdirSync, renameSync, rmdirSync, rmSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles } from '../engine/files.ts';
import type { RetiredAssets } from './retired-assets.ts';

/** Places and removes single files of the served folder, and keeps the list of those that are there. */
export class SiteFiles {
	readonly all: Set<string>;
	/** The files that should be gone, and that the disk has kept. */
	readonly unremovable = new Set<string>();
	readonly #folder: string;
	readonly #retired: RetiredAssets | undefined;

	constructor(folder: string, retired: RetiredAssets | undefined) {
		this.#folder = folder;
		this.#retired = retired;

		mkdirSync(folder, { recursive: true });
		this.all = new Set(listFiles(folder));
	}

	/** Moves a staged file into its place, and throws if the disk refuses. */
	place(path: string, staged: string, unwanted: string[]): void {
		const file = join(this.#folder, path);

		function move(): void {
			mkdirSync(dirname(file), { recursive: true });
			renameSync(staged, file);
		}

		try {
			move();
		} catch {
			// An unwanted file may have the name of a new folder, or the other way round, so remove
			// such files first.
			unwanted.filter((old) => clash(old, path)).forEach((old) => this.remove(old));
			move();
		}

		this.all.add(path);
		this.unremovable.delete(path);
	}

	/** Keeps a file that cannot be removed from visitors. Emptying it does so behind another web server too. */
	withhold(path: string): void {
		this.unremovable.add(path);

		try {
			truncateSync(join(this.#folder, path));
		} catch {
			// The failure to remove the file is reported already.
		}
	}

	/** Removes a file, and throws if the disk refuses. */
	remove(path: string): void {
		if (!this.all.has(path)) {
			return;
		}

		const file = join(this.#folder, path);

		this.#retired?.take(path, file);
		rmSync(file, { force: true });
		this.all.delete(path);
		this.unremovable.delete(path);

		try {
			for (let folder = dirname(file); folder !== this.#folder; folder = dirname(folder)) {
				rmdirSync(folder);
			}
		} catch {
			// Removing empty parent folders stops at the first folder that is not empty.
		}
	}
}

/** Tells whether one path needs a folder where the other path is a file. */
function clash(one: string, other: string): boolean {
	return one.startsWith(`${other}/`) || other.startsWith(`${one}/`);
}

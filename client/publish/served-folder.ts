import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { sizeOf } from '../engine/files.ts';
import { count, type Log } from '../log.ts';
import { eventLoopYielder } from './event-loop.ts';
import { DiskFailure } from './failure.ts';
import type { Ledger } from './ledger.ts';
import { servedPath } from './paths.ts';
import type { RetiredAssets } from './retired-assets.ts';
import { SiteFiles } from './site-files.ts';
import { type Output, type Staged, Staging } from './staging.ts';

/** How many files an update wrote and removed. */
export interface Changed {
	written: number;
	removed: number;
}

/** What an update did, with the error of each output that could not be made, placed or removed, by path. */
export interface Updated extends Changed {
	failed: Map<string, unknown>;
	/** Whether a page has stopped using an image that was made for it. */
	hasDroppedImages?: boolean;
}

/** The digest under which the ledger remembers a file that could not be removed. */
const UNREMOVABLE = 'unremovable';

/**
 * Keeps the folder of plain files that is served. Each file is replaced in one step, and only once
 * every file of its batch is ready or has failed.
 */
export class ServedFolder {
	readonly path: string;
	readonly #staging: string;
	readonly #ledger: Ledger;
	readonly #log: Log;
	readonly #disk: SiteFiles;

	constructor(dataDir: string, ledger: Ledger, retired: RetiredAssets | undefined, log: Log) {
		this.path = servedPath(dataDir);
		this.#staging = join(dataDir, 'staging');
		this.#ledger = ledger;
		this.#log = log;

		rmSync(this.#staging, { recursive: true, force: true });
		this.#disk = new SiteFiles(this.path, retired);
	}

	/** Tells whether there is a site to serve, even if the ledger was lost. */
	get hasSite(): boolean {
		return this.#ledger.published !== undefined || this.files.has('/index.html');
	}

	get files(): ReadonlySet<string> {
		return this.#disk.all;
	}

	/** The files that should be gone, and that the disk has kept. They must not be served. */
	get unremovable(): ReadonlySet<string> {
		return this.#disk.unremovable;
	}

	/** What each file used when it was made, by path. */
	get uses(): Ledger['uses'] {
		return this.#ledger.uses;
	}

	/** The ID of the item whose page each file is or was, by path. */
	get items(): ReadonlyMap<string, number | undefined> {
		return this.#ledger.items;
	}

	/** Reads the ledger. */
	async load(): Promise<void> {
		await this.#ledger.load();

		for (const path of this.files) {
			if (this.#ledger.digestOf(path) === UNREMOVABLE) {
				this.#disk.unremovable.add(path);
			}
		}
	}

	/**
	 * Has the next update write again each file whose size differs from the one that was written, as after a
	 * power cut. Reading every file would find more, but would slow each start down.
	 */
	async forgetDamaged(): Promise<void> {
		const yieldIfDue = eventLoopYielder();
		const damaged = [];

		for (const [path, noted] of this.#ledger.sizes) {
			const size = this.files.has(path) ? sizeOf(this.path + path) : undefined;

			if (size === undefined) {
				this.#ledger.searchable.set(path, undefined);
			} else if (noted === undefined ? size === 0 : size !== noted) {
				damaged.push(path);
			}

			await yieldIfDue();
		}

		const mendable = damaged.filter((path) => !this.unremovable.has(path));
		// Without a noted size, an empty file may well be right.
		const named = mendable.filter((path) => this.#ledger.sizes.get(path) !== undefined);

		if (named.length > 0) {
			this.#log.warn(
				`Found ${count(named.length, 'damaged file')} in ${this.path}, such as ${named[0]}. Each is made again.`,
			);
		}

		await this.#forget(mendable);
	}

	/**
	 * Writes the outputs whose digest has changed, in their order, and then removes the paths that
	 * `obsolete` gives. An output that cannot be made or written leaves its file as it was, and holds
	 * up no other. Removing needs no room on the disk.
	 */
	async update(
		outputs: Iterable<Output>,
		obsolete: (failed: Updated['failed']) => string[],
		signal?: AbortSignal,
	): Promise<Updated> {
		const changed = await this.#changed(outputs);
		const folder = join(this.#staging, randomUUID());
		const staging = new Staging(folder, this.#log, signal);
		const { failed, empty } = staging;

		try {
			const staged = await staging.stage(changed, (path) => this.#isWhole(path));
			const unwanted = this.#unused([...obsolete(failed), ...empty], staged);
			const hasDroppedImages = staged.some(({ path, uses }) =>
				this.#ledger.uses.get(path)?.files.some((file) => !uses?.files.includes(file)),
			);

			return { ...(await this.#commit(staged, unwanted, failed)), failed, hasDroppedImages };
		} finally {
			if (changed.length > 0) {
				await rm(folder, { recursive: true, force: true, maxRetries: 3 });
			}
		}
	}

	async #changed(outputs: Iterable<Output>): Promise<Output[]> {
		const yieldIfDue = eventLoopYielder();
		const changed: Output[] = [];

		for (const output of outputs) {
			if (!this.isCurrent(output)) {
				changed.push(output);
			}

			await yieldIfDue();
		}

		return changed;
	}

	/** Tells whether an output's file is in place, and was made from what the output is now. */
	isCurrent(output: Output): boolean {
		if (!this.files.has(output.path) || this.#ledger.digestOf(output.path) !== output.digest) {
			return false;
		}

		const uses = this.#ledger.uses.get(output.path);

		if (!uses || 'copyOf' in output) {
			return true;
		}

		return uses.files.every((path) => this.#isWhole(path)) && output.isCurrent?.(uses) !== false;
	}

	#isWhole(path: string): boolean {
		return (
			this.files.has(path) &&
			this.#ledger.digestOf(path) !== undefined &&
			!this.unremovable.has(path)
		);
	}

	/** Picks those of some paths that are files, and that no page will use once `made` is in place. */
	#unused(paths: string[], made: Staged[]): string[] {
		const unused = new Set(paths.filter((path) => this.files.has(path)));
		const going = new Set([...unused, ...made.map(({ path }) => path)]);

		for (const [page, { files }] of unused.size > 0 ? this.#ledger.uses : []) {
			if (files.length > 0 && !going.has(page)) {
				files.forEach((path) => unused.delete(path));
			}
		}

		made.forEach(({ uses }) => uses?.files.forEach((path) => unused.delete(path)));

		return [...unused];
	}

	/** Moves staged files in, and removes unwanted ones. What the disk refuses is added to `failed`. */
	async #commit(staged: Staged[], unwanted: string[], failed: Updated['failed']): Promise<Changed> {
		if (staged.length + unwanted.length === 0) {
			return { written: 0, removed: 0 };
		}

		const yieldIfDue = eventLoopYielder();
		const placed: Staged[] = [];

		await this.#forget([...staged.map(({ path }) => path), ...unwanted]);

		for (const each of staged) {
			try {
				this.#disk.place(each.path, each.file, unwanted);
				placed.push(each);
			} catch (cause) {
				failed.set(each.path, new DiskFailure(each.path, 'put in place', cause));
			}

			await yieldIfDue();
		}

		// Remove pages before the assets that the pages use.
		for (const path of unwanted.toSorted((a, b) => +b.endsWith('.html') - +a.endsWith('.html'))) {
			try {
				this.#disk.remove(path);
			} catch (cause) {
				failed.set(path, new DiskFailure(path, 'removed', cause));
				this.#disk.withhold(path);
			}

			await yieldIfDue();
		}

		const marks = Array.from(this.unremovable, (path) => ({ path, digest: UNREMOVABLE }));

		// A file that is not noted is written again by the next update.
		await this.#ledger.note([...placed, ...marks], unwanted).catch((cause: unknown) => {
			placed.forEach(({ path }) => failed.set(path, new DiskFailure(path, 'written', cause)));
		});

		return {
			written: placed.length,
			removed: unwanted.filter((path) => !this.files.has(path)).length,
		};
	}

	/** A ledger that cannot be written must not hold up a withdrawal. The failure to note the new files is reported. */
	async #forget(paths: string[]): Promise<void> {
		await this.#ledger.forget(paths).catch(() => undefined);
	}
}

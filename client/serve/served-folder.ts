import { randomUUID } from 'node:crypto';
import { constants, mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { copyFile, mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pMap, { pMapSkip } from 'p-map';
import { listFiles } from '../engine/files.ts';
import { count, type Log, progress } from '../log.ts';
import { eventLoopYielder } from './event-loop.ts';
import type { Ledger } from './ledger.ts';
import { servedPath } from './paths.ts';
import type { RetiredAssets } from './retired-assets.ts';

/** One file of the site, which is either copied from another file or made on demand. */
export type Output = { path: string; digest: string } & (
	{ copyOf: string } | { make(): string | Uint8Array | Promise<string | Uint8Array> }
);

/** An output that is ready, in a file outside the folder. */
type Staged = Output & { file: string };

/** How many files an update wrote and removed. */
export interface Changed {
	written: number;
	removed: number;
}

/** What an update did, with the error of each output that could not be made, by path. */
export interface Updated extends Changed {
	failed: Map<string, unknown>;
}

const AT_ONCE = 4;

/**
 * Keeps the folder of plain files that is served. Each file is replaced in one step, and only once
 * every file of its batch is ready or has failed.
 */
export class ServedFolder {
	readonly path: string;
	readonly #staging: string;
	readonly #ledger: Ledger;
	readonly #retired: RetiredAssets;
	readonly #log: Log;
	readonly #files: Set<string>;

	constructor(dataDir: string, ledger: Ledger, retired: RetiredAssets, log: Log) {
		this.path = servedPath(dataDir);
		this.#staging = join(dataDir, 'staging');
		this.#ledger = ledger;
		this.#retired = retired;
		this.#log = log;

		rmSync(this.#staging, { recursive: true, force: true });
		mkdirSync(this.path, { recursive: true });
		this.#files = new Set(listFiles(this.path));
	}

	/** Tells whether there is a site to serve, even if the ledger was lost. */
	get hasSite(): boolean {
		return this.#ledger.published !== undefined || this.#files.has('/index.html');
	}

	get files(): ReadonlySet<string> {
		return this.#files;
	}

	/**
	 * Writes the outputs whose digest has changed, in their order, and then removes the paths that
	 * `obsolete` gives. An output that cannot be made leaves its file as it was. If the disk fails,
	 * the whole folder stays as it was.
	 */
	async update(
		outputs: Iterable<Output>,
		obsolete: (failed: Updated['failed']) => string[],
		signal?: AbortSignal,
	): Promise<Updated> {
		const changed = await this.#changed(outputs);
		const staging = join(this.#staging, randomUUID());

		try {
			const { staged, failed } = await this.#stage(changed, staging, signal);
			const unwanted = obsolete(failed).filter((path) => this.#files.has(path));

			if (staged.length + unwanted.length > 0) {
				await this.#commit(staged, unwanted);
			}

			return { written: staged.length, removed: unwanted.length, failed };
		} finally {
			await rm(staging, { recursive: true, force: true, maxRetries: 3 });
		}
	}

	async #changed(outputs: Iterable<Output>): Promise<Output[]> {
		const yieldIfDue = eventLoopYielder();
		const changed: Output[] = [];

		for (const output of outputs) {
			if (!this.#files.has(output.path) || this.#ledger.digestOf(output.path) !== output.digest) {
				changed.push(output);
			}

			await yieldIfDue();
		}

		return changed;
	}

	async #stage(
		outputs: Output[],
		staging: string,
		signal?: AbortSignal,
	): Promise<{ staged: Staged[]; failed: Updated['failed'] }> {
		const report = progress(this.#log);
		const failed = new Map<string, unknown>();

		async function stage(output: Output, index: number): Promise<Staged | typeof pMapSkip> {
			const file = join(staging, String(index));
			let made;

			report(`Rendering: ${index + 1} of ${count(outputs.length, 'file')}`);

			if ('copyOf' in output) {
				await copyFile(output.copyOf, file, constants.COPYFILE_FICLONE);

				return { ...output, file };
			}

			try {
				made = await output.make();
			} catch (error) {
				failed.set(output.path, error);

				return pMapSkip;
			}

			await writeFile(file, made);

			return { ...output, file };
		}

		if (outputs.length > 0) {
			await mkdir(staging, { recursive: true });
		}

		return { staged: await pMap(outputs, stage, { concurrency: AT_ONCE, signal }), failed };
	}

	async #commit(outputs: Staged[], unwanted: string[]): Promise<void> {
		const yieldIfDue = eventLoopYielder();

		await this.#ledger.forget([...outputs.map(({ path }) => path), ...unwanted]);

		for (const { path, file: staged } of outputs) {
			try {
				this.#place(path, staged);
			} catch {
				// An unwanted file may have the name of a new folder, or the other way round, so remove
				// such files first.
				unwanted.filter((old) => clash(old, path)).forEach((old) => this.#remove(old));
				this.#place(path, staged);
			}

			await yieldIfDue();
		}

		// Remove pages before the assets that the pages use.
		for (const path of unwanted.toSorted((a, b) => +b.endsWith('.html') - +a.endsWith('.html'))) {
			this.#remove(path);
			await yieldIfDue();
		}

		await this.#ledger.note(outputs);
	}

	#place(path: string, staged: string): void {
		const file = join(this.path, path);

		mkdirSync(dirname(file), { recursive: true });
		renameSync(staged, file);
		this.#files.add(path);
	}

	#remove(path: string): void {
		if (!this.#files.has(path)) {
			return;
		}

		const file = join(this.path, path);

		this.#retired.take(path, file);
		rmSync(file, { force: true });
		this.#files.delete(path);

		try {
			for (let folder = dirname(file); folder !== this.path; folder = dirname(folder)) {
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

import { randomUUID } from 'node:crypto';
import { constants, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { copyFile, readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pMap, { pMapSkip } from 'p-map';
import { listFiles } from '../engine/files.ts';
import { count, type Log, progress } from '../log.ts';
import { type Searchable, searchableOf } from '../search/searchable.ts';
import { eventLoopYielder } from './event-loop.ts';
import type { Ledger, Uses } from './ledger.ts';
import { servedPath } from './paths.ts';
import type { RetiredAssets } from './retired-assets.ts';

/** A file of the site that is a copy of another file. */
export interface Copy {
	path: string;
	digest: string;
	copyOf: string;
}

/** A page as it was rendered, with the files that must be in place before it is. */
export interface Rendered {
	/** Missing for a page that turns out to have no file. */
	body: Uint8Array | undefined;
	uses: Uses;
	needs: Copy[];
}

/** A file of the site that is made when it has changed. */
interface Made {
	path: string;
	digest: string;
	/** Tells whether the answers that the file was last made with still hold. */
	isCurrent?: ((uses: Uses) => boolean) | undefined;
	make(): string | Uint8Array | Promise<Rendered>;
}

/** One file of the site. */
export type Output = Copy | Made;

/** An output that is ready, in a file outside the folder. */
interface Staged extends Partial<Pick<Rendered, 'uses' | 'needs'>> {
	path: string;
	digest: string;
	file: string;
	searchable?: Searchable | undefined;
}

/** How many files an update wrote and removed. */
export interface Changed {
	written: number;
	removed: number;
}

/** What an update did, with the error of each output that could not be made, by path. */
export interface Updated extends Changed {
	failed: Map<string, unknown>;
	/** Whether a page has stopped using an image that was made for it. */
	hasDroppedImages?: boolean;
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
	readonly #retired: RetiredAssets | undefined;
	readonly #log: Log;
	readonly #files: Set<string>;

	constructor(dataDir: string, ledger: Ledger, retired: RetiredAssets | undefined, log: Log) {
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

	/** What each file used when it was made, by path. */
	get uses(): Ledger['uses'] {
		return this.#ledger.uses;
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
			const {
				staged: made,
				empty,
				failed,
			} = await this.#stage(changed, join(staging, 'made'), signal);
			const needs = new Map(
				made.flatMap(({ needs = [] }) => needs.map((copy) => [copy.path, copy])),
			);
			const missing = [...needs.values()].filter(({ path }) => !this.#files.has(path));
			const { staged: needed } = await this.#stage(missing, join(staging, 'needed'), signal);
			const staged = [...needed, ...made];
			const unwanted = this.#unused([...obsolete(failed), ...empty], made);
			const hasDroppedImages = made.some(({ path, uses }) =>
				this.#ledger.uses.get(path)?.files.some((file) => !uses?.files.includes(file)),
			);

			if (staged.length + unwanted.length > 0) {
				await this.#commit(staged, unwanted);
			}

			return { written: staged.length, removed: unwanted.length, failed, hasDroppedImages };
		} finally {
			if (changed.length > 0) {
				await rm(staging, { recursive: true, force: true, maxRetries: 3 });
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
		if (!this.#files.has(output.path) || this.#ledger.digestOf(output.path) !== output.digest) {
			return false;
		}

		const uses = this.#ledger.uses.get(output.path);

		if (!uses || 'copyOf' in output) {
			return true;
		}

		return uses.files.every((path) => this.#files.has(path)) && output.isCurrent?.(uses) !== false;
	}

	/** Picks those of some paths that are files, and that no page will use once `made` is in place. */
	#unused(paths: string[], made: Staged[]): string[] {
		const unused = new Set(paths.filter((path) => this.#files.has(path)));
		const going = new Set([...unused, ...made.map(({ path }) => path)]);

		for (const [page, { files }] of unused.size > 0 ? this.#ledger.uses : []) {
			if (files.length > 0 && !going.has(page)) {
				files.forEach((path) => unused.delete(path));
			}
		}

		made.forEach(({ uses }) => uses?.files.forEach((path) => unused.delete(path)));

		return [...unused];
	}

	async #stage(
		outputs: Output[],
		staging: string,
		signal?: AbortSignal,
	): Promise<{ staged: Staged[]; empty: string[]; failed: Updated['failed'] }> {
		const empty: string[] = [];
		const yieldIfDue = eventLoopYielder();
		const report = progress(this.#log);
		const failed = new Map<string, unknown>();

		async function stage(output: Output, index: number): Promise<Staged | typeof pMapSkip> {
			const file = join(staging, String(index));
			const staged = { path: output.path, digest: output.digest, file };
			const isPage = output.path.endsWith('.html');
			let made;

			await yieldIfDue();

			report(`Rendering: ${index + 1} of ${count(outputs.length, 'file')}`);

			if ('copyOf' in output) {
				await copyFile(output.copyOf, file, constants.COPYFILE_FICLONE);

				return isPage ? { ...staged, searchable: searchableOf(await readFile(file)) } : staged;
			}

			try {
				made = await output.make();
			} catch (error) {
				failed.set(output.path, error);

				return pMapSkip;
			}

			if (typeof made === 'string' || made instanceof Uint8Array) {
				writeFileSync(file, made);

				return staged;
			}

			if (!made.body) {
				empty.push(output.path);

				return pMapSkip;
			}

			const { body, uses, needs } = made;
			const hasUses = uses.asked.length + uses.files.length > 0 || uses.route !== undefined;

			writeFileSync(file, body);

			return {
				...staged,
				...(hasUses && { uses, needs }),
				searchable: isPage ? searchableOf(body) : undefined,
			};
		}

		if (outputs.length > 0) {
			mkdirSync(staging, { recursive: true });
		}

		return { staged: await pMap(outputs, stage, { concurrency: AT_ONCE, signal }), empty, failed };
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

		await this.#ledger.note(outputs, unwanted);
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

		this.#retired?.take(path, file);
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

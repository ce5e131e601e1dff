// Makes the files of a site outside the served folder, from where each is then moved in one step.

import { constants, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pMap from 'p-map';
import { count, type Log, progress } from '../log.ts';
import { searchableOf } from '../search/searchable.ts';
import { eventLoopYielder } from './event-loop.ts';
import { DiskFailure } from './failure.ts';
import type { NotedFile, Uses } from './ledger.ts';
import { HASHED } from './retired-assets.ts';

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
	/** The ID of the item whose page it is. */
	item?: number | undefined;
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

/** An output that is ready, in a file outside the served folder. */
export interface Staged extends NotedFile {
	file: string;
	needs?: Copy[];
}

const AT_ONCE = 4;
const CODE = /\.(?:css|js)$/;

/** Makes the files of one batch. An output that cannot be made or written fails alone. */
export class Staging {
	/** The error of each output that has failed, by path. */
	readonly failed = new Map<string, unknown>();
	/** The paths of the pages that turn out to have no file. */
	readonly empty: string[] = [];

	readonly #folder: string;
	readonly #log: Log;
	readonly #signal: AbortSignal | undefined;
	#count = 0;
	#hasFolder = false;

	constructor(folder: string, log: Log, signal: AbortSignal | undefined) {
		this.#folder = folder;
		this.#log = log;
		this.#signal = signal;
	}

	/** Makes some outputs, and those of the images made for them that are not in place. Images come first. */
	async stage(outputs: Output[], isInPlace: (path: string) => boolean): Promise<Staged[]> {
		const made = await this.#stageAll(outputs);
		const needs = new Map(made.flatMap(({ needs = [] }) => needs.map((copy) => [copy.path, copy])));
		const needed = await this.#stageAll([...needs.values()].filter(({ path }) => !isInPlace(path)));

		return [...needed, ...this.#withTheirCode(made)];
	}

	/** Fails the pages whose stylesheet or script has failed, since an older page is better than a bare one. */
	#withTheirCode(made: Staged[]): Staged[] {
		const missing = [...this.failed.keys()].filter((path) => HASHED.test(path) && CODE.test(path));

		return made.filter(({ path, file }) => {
			const html = missing.length > 0 && path.endsWith('.html') ? readFileSync(file, 'utf8') : '';
			const lacking = missing.find((code) => html.includes(code));

			if (lacking) {
				this.failed.set(path, this.failed.get(lacking));
			}

			return !lacking;
		});
	}

	async #stageAll(outputs: Output[]): Promise<Staged[]> {
		const yieldIfDue = eventLoopYielder();
		const report = progress(this.#log);

		const stage = async (output: Output, index: number): Promise<Staged | undefined> => {
			const file = join(this.#folder, String(this.#count++));

			await yieldIfDue();
			report(`Rendering: ${index + 1} of ${count(outputs.length, 'file')}`);

			try {
				this.#makeFolder();

				return await ('copyOf' in output ? copy(output, file) : this.#make(output, file));
			} catch (cause) {
				this.failed.set(output.path, new DiskFailure(output.path, 'written', cause));
				rmSync(file, { force: true });

				return undefined;
			}
		};

		const staged = await pMap(outputs, stage, { concurrency: AT_ONCE, signal: this.#signal });

		return staged.filter((each) => each !== undefined);
	}

	/** Makes the folder at its first use, so that a disk which refuses it fails outputs and not the batch. */
	#makeFolder(): void {
		if (!this.#hasFolder) {
			mkdirSync(this.#folder, { recursive: true });
			this.#hasFolder = true;
		}
	}

	async #make(output: Made, file: string): Promise<Staged | undefined> {
		const { path, digest } = output;
		let made;

		try {
			made = await output.make();
		} catch (error) {
			this.failed.set(path, error);

			return undefined;
		}

		if (typeof made === 'string' || made instanceof Uint8Array) {
			writeFileSync(file, made);

			return { path, digest, file, size: Buffer.byteLength(made) };
		}

		const { body, uses, needs, item } = made;
		const hasUses = uses.asked.length + uses.files.length > 0 || uses.route !== undefined;

		if (!body) {
			this.empty.push(path);

			return undefined;
		}

		writeFileSync(file, body);

		return {
			path,
			digest,
			file,
			item,
			size: body.length,
			...(hasUses && { uses, needs }),
			searchable: path.endsWith('.html') ? searchableOf(body) : undefined,
		};
	}
}

async function copy({ path, digest, copyOf }: Copy, file: string): Promise<Staged> {
	await copyFile(copyOf, file, constants.COPYFILE_FICLONE);

	const { size } = statSync(file);

	// An asset is copied only once, so one that a power cut has emptied must wait until it is mended.
	if (size === 0 && digest === 'named' && !CODE.test(path)) {
		throw new Error(`${copyOf} is empty.`);
	}

	const searchable = path.endsWith('.html') ? searchableOf(await readFile(file)) : undefined;

	return { path, digest, file, size, searchable };
}

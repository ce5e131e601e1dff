import { randomUUID } from 'node:crypto';
import { mkdirSync, statSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join, posix, resolve, sep } from 'node:path';
import { digest } from '../digest.ts';
import { decodePath } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';

const DRAFT = '.draft';
/** The age at which a draft file is taken to be left over from a process that died. */
const ABANDONED_MS = 60 * 60_000;

/**
 * Gives an asset's name on the site, `<label>.<file>`. The label is only for people to read; `file`
 * is named after its content, and is the name in the asset folder.
 */
export function assetName(label: string, file: string): string {
	const ascii = label.normalize('NFKD').replace(/\p{M}/gu, '');

	return `${ascii.match(/\w+/g)?.join('-').slice(0, 60) ?? 'file'}.${file}`;
}

/**
 * Gives the asset name of a download, or of an image made from one, with the file name in its URL
 * as the label.
 */
export function mediaName(url: string, file: string): string {
	return assetName(decodePath(posix.parse(new URL(url).pathname).name), file);
}

/** Gives the name of the file in the asset folder that holds an asset. */
export function withoutLabel(asset: string): string {
	return asset.slice(asset.indexOf('.') + 1);
}

/** Gives an asset's path on the site. */
export function assetPath(asset: string): string {
	return PATHS.assets + asset;
}

/** Tells whether a file's bytes are all there. Its name is their hash, but a resized WebP states its length. */
function isIntact(file: string, bytes: Buffer): boolean {
	if (/-\d+\.webp$/.test(file)) {
		return bytes.length > 8 && bytes.readUInt32LE(4) === bytes.length - 8;
	}

	return file.startsWith(digest(bytes));
}

/** Keeps media and stylesheets on disk. A file appears whole or not at all, and never changes. */
export class AssetFolder {
	readonly #path: string;

	constructor(dataDir: string) {
		this.#path = resolve(dataDir, 'assets-v1');
	}

	pathOf(file: string): string {
		return this.#path + sep + file;
	}

	/** Tells whether a file is there, and has not been emptied, as by a power cut. */
	has(file: string): boolean {
		const size = statSync(this.pathOf(file), { throwIfNoEntry: false })?.size;

		return size === 0 ? isIntact(file, Buffer.alloc(0)) : size !== undefined;
	}

	/** Lists the files that are there and not empty. */
	async list(): Promise<Set<string>> {
		return new Set((await this.#names()).filter((file) => this.has(file)));
	}

	/** Reads every file, and deletes those that are damaged, so that they are made again. */
	async deleteDamaged(): Promise<void> {
		for (const file of (await this.#names()).filter((name) => !name.endsWith(DRAFT))) {
			const bytes = await readFile(this.pathOf(file)).catch(() => undefined);

			if (bytes && !isIntact(file, bytes)) {
				await rm(this.pathOf(file), { force: true });
			}
		}
	}

	/** Adds a file atomically. `write` fills a draft file, and gives the final name for that file. */
	async create(write: (draft: string) => Promise<string>): Promise<string> {
		const draft = join(this.#path, randomUUID() + DRAFT);

		mkdirSync(this.#path, { recursive: true });

		try {
			const file = await write(draft);

			// Without this, a power cut can leave the name on the disk, and not the bytes.
			const handle = await open(draft, 'r+');

			await handle.datasync().finally(() => handle.close());
			await rename(draft, this.pathOf(file));
			return file;
		} finally {
			await rm(draft, { force: true });
		}
	}

	/** Adds a file, unless the folder already has one of that name. */
	async ensure(file: string, content: () => Promise<Uint8Array> | string): Promise<void> {
		if (!this.has(file)) {
			await this.create(async (draft) => {
				await writeFile(draft, await content());
				return file;
			});
		}
	}

	/**
	 * Deletes every file that is not in `files`. A file newer than `since` stays, because another
	 * process may need that file.
	 */
	async keepOnly(files: ReadonlySet<string>, since: number): Promise<void> {
		for (const file of await this.#names()) {
			if (files.has(file)) {
				continue;
			}

			const modified = (await stat(this.pathOf(file)).catch(() => null))?.mtimeMs ?? Infinity;

			if (modified <= since - (file.endsWith(DRAFT) ? ABANDONED_MS : 0)) {
				await rm(this.pathOf(file), { force: true });
			}
		}
	}

	async #names(): Promise<string[]> {
		await mkdir(this.#path, { recursive: true });

		return readdir(this.#path);
	}
}

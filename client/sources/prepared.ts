// The file in which a refresh leaves all that a site needs of its sources. Publishing only reads it,
// and so never waits for a source.

import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../digest.ts';
import { AssetFolder } from '../prepare/asset-folder.ts';
import type { ShareCopy } from '../prepare/media/encode.ts';
import type { StoredItem } from './stored-item.ts';
import type { Thumbnails } from './thumbnails.ts';

/** The copies of one picture. */
export interface Thumbnail {
	size: { width: number; height: number };
	variants: { file: string; width: number }[];
	share: ShareCopy;
}

/** How the last load of a source went. Times are in milliseconds. */
export interface SourceStatus {
	/** When a load last worked; 0 if none has. */
	loadedAt: number;
	/** Present if the last load failed. `reason` is safe in public, and `details` is for the log. */
	failure?: { at: number; reason: string; details: string } | undefined;
	warnings: string[];
}

/** One source's content, with its pictures. */
export interface PreparedSource extends SourceStatus {
	items: StoredItem[];
	thumbnails: Thumbnails;
}

/** The content of the file. */
export interface Prepared {
	/** The name of the last Rebuild that the sources were refreshed for. */
	rebuild?: string | undefined;
	/** By each source's key. */
	sources: Partial<Record<string, PreparedSource>>;
}

/** Gives the name under which an item's picture is kept. A URL may hold a secret, so it is hashed. */
export function imageKey({ image = '', imageId }: StoredItem): string {
	return digest(imageId ?? image);
}

/** Lists a picture's files. */
export function filesOf({ variants, share }: Thumbnail): string[] {
	return [...variants, share].map(({ file }) => file);
}

/** Keeps that file, and the pictures beside it. */
export class PreparedFolder {
	readonly assets: AssetFolder;
	readonly #folder: string;
	readonly #file: string;

	constructor(dataDir: string) {
		this.#folder = join(dataDir, 'sources');
		this.#file = join(this.#folder, 'prepared-v1.json');
		this.assets = new AssetFolder(this.#folder);
	}

	/** Gives a text that changes whenever the file is written. */
	stamp(): string {
		const stats = statSync(this.#file, { throwIfNoEntry: false });

		return `${stats?.ino} ${stats?.mtimeMs}`;
	}

	/** Gives `undefined` if the file is missing or damaged. The next refresh writes it again. */
	read(): Prepared | undefined {
		try {
			const prepared = JSON.parse(readFileSync(this.#file, 'utf8')) as Prepared;

			return prepared.sources && prepared;
		} catch {
			return undefined;
		}
	}

	write(prepared: Prepared): void {
		const draft = `${this.#file}.${randomUUID()}`;

		mkdirSync(this.#folder, { recursive: true });
		writeFileSync(draft, JSON.stringify(prepared));
		renameSync(draft, this.#file);
	}
}

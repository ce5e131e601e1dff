import { join } from 'node:path';
import type { Redirect } from '../plan/route.ts';
import { DiskRecords } from '../store/disk.ts';
import { DamagedRecordsError, fromRecord, toRecord } from '../store/records.ts';

/** What the last good run published. A restart serves by it before any run of its own. */
export interface Published {
	cursor: string | null;
	/** Of the store that it came from. */
	generation: string | null;
	syncedAt: number;
	items: number;
	/** Of the bundle that rendered it. */
	fingerprint: string;
	base: string;
	redirects: Redirect[];
}

/**
 * What the served folder holds: the digest of each file. It may know too little, which costs a
 * render, but never too much: a file is forgotten before it is replaced, and noted after.
 */
export class Ledger {
	readonly #records: DiskRecords;
	#digests = new Map<string, string>();
	#published: Published | undefined;

	constructor(dataDir: string) {
		this.#records = new DiskRecords(join(dataDir, 'ledger-v1.db'));
	}

	get published(): Published | undefined {
		return this.#published;
	}

	async load(): Promise<void> {
		try {
			const [published] = await this.#records.get(['published']);
			const files = await this.#records.list('file');

			this.#published = published ? (fromRecord(published) as Published) : undefined;
			this.#digests = new Map(files.map(([name, value]) => [name.slice(4), value.toString()]));
		} catch (error) {
			if (!(error instanceof DamagedRecordsError)) {
				throw error;
			}

			await this.#records.destroy();
		}
	}

	digestOf(path: string): string | undefined {
		return this.#digests.get(path);
	}

	async forget(paths: readonly string[]): Promise<void> {
		const known = paths.filter((path) => this.#digests.delete(path));

		await this.#records.write({ remove: known.map((path) => `file${path}`) });
	}

	async note(files: readonly { path: string; digest: string }[]): Promise<void> {
		await this.#records.write({
			set: files.map(({ path, digest }) => [`file${path}`, Buffer.from(digest)]),
		});
		files.forEach(({ path, digest }) => this.#digests.set(path, digest));
	}

	async notePublished(published: Published): Promise<void> {
		await this.#records.write({ set: [['published', toRecord(published)]] });
		this.#published = published;
	}

	close(): void {
		this.#records.close();
	}
}

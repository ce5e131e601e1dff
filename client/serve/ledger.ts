import { join } from 'node:path';
import type { Redirect } from '../plan/route.ts';
import { DiskRecords } from '../store/disk.ts';
import { DamagedRecordsError, fromRecord, toRecord } from '../store/records.ts';

/**
 * Describes what the last good run published. After a restart, the server uses this record until
 * its first run ends.
 */
export interface Published {
	cursor: string | null;
	/** The generation of the store that the content came from. */
	generation: string | null;
	syncedAt: number;
	items: number;
	/** The fingerprint of the bundle that rendered the pages. */
	fingerprint: string;
	base: string;
	redirects: Redirect[];
}

/**
 * Records the digest of each file in the served folder. A file's digest is forgotten before the
 * file is replaced, and noted afterwards, so a crash can cost an extra render but never leaves a
 * wrong digest.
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

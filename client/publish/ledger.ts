import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Redirect } from '../plan/redirects/redirect.ts';
import type { Body, Entry } from '../prepare/content.ts';
import { type Searchable, SearchablePages } from '../search/searchable.ts';
import { SqliteKeyValues } from '../store/disk.ts';
import { DamagedRecordsError, fromRecord, toRecord } from '../store/key-value.ts';
import type { Asked } from './answers.ts';

/** What a page used besides its data, which only its render can tell. */
export interface Uses {
	asked: Asked[];
	/** The images that were made for it. */
	files: string[];
	/** For an own page, the file of its route, and the path that it has put in the sitemap. */
	route?: string;
	pathForSitemap?: string | undefined;
}

/** What the ledger knows of one file. */
export interface NotedFile {
	path: string;
	digest: string;
	uses?: Uses | undefined;
	searchable?: Searchable | undefined;
	/** The file's size in bytes, and the item whose page it is. Version 0.2.0 noted neither. */
	size?: number | undefined;
	item?: number | undefined;
}

/** The project's code that answers requests. */
export interface ServerCode {
	/** The name of the bundle. */
	name: string;
	origin: string;
	livePages: string[];
	hasMiddleware: boolean;
}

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
	/** The reason for each item that is not served as WordPress sent it, by ID. */
	failed?: [id: number, reason: string][];
	/** The items whose path a redirect rule has taken. */
	redirected?: number[];
	/** The paths of the own pages that are in the sitemap. */
	ownPages?: string[];
	/** Missing if files alone answer every request. */
	server?: ServerCode | undefined;
}

/** An item that the views cannot render as it is now, and that is shown as it was before. */
export interface HeldItem {
	version: 1;
	/** The digest of the entry that failed, and the page on which it did. */
	digest: string;
	failedPath: string;
	/** What visitors get meanwhile, with the paths of its assets; `null` for no page at all. */
	lastGood: { entry: Entry; body: Body; assets: string[] } | null;
}

/**
 * Records the digest of each file in the served folder. A file's digest is forgotten before the
 * file is replaced, and noted afterwards, so a crash can cost an extra render but never leaves a
 * wrong digest.
 */
export class Ledger {
	/** The pages that belong in the search index. A page stays on the list while it is being replaced. */
	readonly searchable = new SearchablePages();

	/** The size of each file, and the item of each item's page. Both outlast the file's digest. */
	readonly sizes = new Map<string, number | undefined>();
	readonly items = new Map<string, number | undefined>();

	readonly #records: SqliteKeyValues;
	readonly #digests = new Map<string, string>();
	readonly #uses = new Map<string, Uses>();
	#published: Published | undefined;
	#held = new Map<number, HeldItem>();
	#isLoaded = false;
	#hasRedirectsRecord = false;

	constructor(dataDir: string) {
		this.#records = new SqliteKeyValues(join(dataDir, 'ledger-v1.db'), { isExclusive: true });
	}

	get published(): Published | undefined {
		return this.#published;
	}

	get held(): ReadonlyMap<number, HeldItem> {
		return this.#held;
	}

	/** What each file used, by path. A file that used nothing is left out. */
	get uses(): ReadonlyMap<string, Uses> {
		return this.#uses;
	}

	/** Reads the records, unless that has been done. */
	async load(): Promise<void> {
		if (this.#isLoaded) {
			return;
		}

		try {
			const [published, redirects] = await this.#records.get(['published', 'redirects']);
			const files = await this.#records.list('file');
			const held = await this.#records.list('held');

			this.#published = published ? (fromRecord(published) as Published) : undefined;

			// Version 0.1.0 kept the redirects in the record `published`.
			if (this.#published && redirects) {
				this.#published.redirects = fromRecord(redirects) as Redirect[];
				this.#hasRedirectsRecord = true;
			}

			for (const [name, value] of files) {
				const [first = '', uses, searchable, size, item] = value.toString().split('\n');
				// A part of a string would keep the whole record in memory.
				const digest = value.toString('utf8', 0, first.length);

				this.#remember({
					path: name.slice(4),
					digest,
					uses: uses ? (JSON.parse(uses) as Uses) : undefined,
					searchable: searchable ? (JSON.parse(searchable) as Searchable) : undefined,
					size: size ? Number(size) : undefined,
					item: item ? Number(item) : undefined,
				});
			}
			this.#held = new Map(
				held.map(([name, value]) => [Number(name.slice(5)), fromRecord(value) as HeldItem]),
			);
		} catch (error) {
			if (!(error instanceof DamagedRecordsError || error instanceof SyntaxError)) {
				throw error;
			}

			await this.#records.destroy();
		}

		this.#isLoaded = true;
	}

	digestOf(path: string): string | undefined {
		return this.#digests.get(path);
	}

	async forget(paths: readonly string[]): Promise<void> {
		const known = paths.filter((path) => this.#digests.delete(path));

		known.forEach((path) => this.#uses.delete(path));
		await this.#records.write({ remove: known.map((path) => `file${path}`) });
	}

	/** Notes the files that were written, and those that are gone. A record has a line for each key of its file. */
	async note(files: readonly NotedFile[], removed: readonly string[]): Promise<void> {
		const textOf = ({ digest, uses, searchable, size, item }: NotedFile): string =>
			[digest, JSON.stringify(uses), JSON.stringify(searchable), size, item].join('\n').trimEnd();

		removed.forEach((path) => this.searchable.set(path, undefined));

		await this.#records.write({
			set: files.map((file) => [`file${file.path}`, Buffer.from(textOf(file))]),
		});
		files.forEach((file) => this.#remember(file));
	}

	/** Notes a run. A site may have many thousands of redirects, so an unchanged list is not written again. */
	async notePublished({ redirects, ...rest }: Published): Promise<void> {
		const known = this.#hasRedirectsRecord ? this.#published?.redirects : undefined;
		const isSame = known !== undefined && isDeepStrictEqual(known, redirects);
		const set: [string, Buffer][] = [['published', toRecord({ ...rest, redirects: [] })]];

		await this.#records.write({ set: isSame ? set : [...set, ['redirects', toRecord(redirects)]] });
		this.#published = { ...rest, redirects: isSame ? known : redirects };
		this.#hasRedirectsRecord = true;
	}

	async hold(id: number, item: HeldItem): Promise<void> {
		await this.#records.write({ set: [[`held/${id}`, toRecord(item)]] });
		this.#held.set(id, item);
	}

	async release(id: number): Promise<void> {
		await this.#records.write({ remove: [`held/${id}`] });
		this.#held.delete(id);
	}

	close(): void {
		this.#records.close();
	}

	#remember({ path, digest, uses, searchable, size, item }: NotedFile): void {
		this.#digests.set(path, digest);
		this.searchable.set(path, searchable);
		this.sizes.set(path, size);
		this.items.set(path, item);

		if (uses) {
			this.#uses.set(path, uses);
		}
	}
}

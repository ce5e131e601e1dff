import pLimit from 'p-limit';
import { messageOf } from '../../log.ts';
import { PermanentError } from '../../wordpress/request.ts';
import type { AssetFolder } from '../asset-folder.ts';
import type { WordPressAddresses } from '../links/addresses.ts';
import { download, FileGoneError } from '../media/download.ts';
import type { Download } from '../media/download.ts';
import { encode } from '../media/encode.ts';
import type { Encoding } from '../media/encode.ts';
import type { Attachment } from '../media/media.ts';
import type { CacheDatabase } from './database.ts';
import { FailedDownloads } from './failed-downloads.ts';

/** What the library holds for one URL. */
export interface MediaCopy extends Download {
	encoding?: Encoding;
	attachment?: Attachment;
}

const PARALLEL_DOWNLOADS = 4;
const PARALLEL_ENCODINGS = 2;

/** Our copies of WordPress's media, by URL. Each is downloaded once, and encoded once. */
export class MediaCache {
	/** Moves when a URL that may have been asked for gets another answer. */
	changeCount = 0;

	readonly #folder: AssetFolder;
	readonly #database: CacheDatabase;
	readonly #downloads = pLimit(PARALLEL_DOWNLOADS);
	readonly #encodings = pLimit(PARALLEL_ENCODINGS);
	readonly #fetching = new Map<string, Promise<void>>();
	readonly #encoding = new Map<string, Promise<Encoding>>();
	readonly #copies = new Map<string, MediaCopy>();
	/** Copies to check with their host before they are used again. */
	#toRevalidate = new Set<string>();
	/** Those among them that WordPress's library no longer has. */
	readonly #deleted = new Set<string>();
	#failures = new FailedDownloads();

	constructor(folder: AssetFolder, database: CacheDatabase) {
		this.#folder = folder;
		this.#database = database;
	}

	/** Takes up the memo's copies, and forgets those whose files are not among `files`. */
	load(files: ReadonlySet<string>): void {
		for (const { key, value } of this.#database.read<MediaCopy>('media')) {
			this.#copies.set(key, value);
		}

		for (const [url, copy] of this.#copies) {
			if (!files.has(copy.file)) {
				this.#copies.delete(url);
			} else if (copy.encoding?.variants.some(({ file }) => !files.has(file))) {
				delete copy.encoding;
			}
		}

		this.changeCount++;
	}

	revalidateAll(): void {
		this.#toRevalidate = new Set(this.#copies.keys());
		this.#failures = new FailedDownloads();
	}

	/** The file that a URL gives without any work: `''` if it has failed, `undefined` if there is none. */
	peek(url: string, isEncoded: boolean): string | undefined {
		const copy = this.#copies.get(url);

		if (!copy) {
			return this.#failures.reason(url) && '';
		}

		if (this.#toRevalidate.has(url) || (isEncoded && !copy.encoding)) {
			return undefined;
		}

		return copy.file;
	}

	/** Gives the copy, or the reason that there is none. */
	async get(
		url: string,
		addresses: WordPressAddresses,
		attachment?: Attachment,
	): Promise<MediaCopy | string> {
		const known = this.#copies.get(url)?.attachment ?? 0;
		// An upload has been deleted, or a later one has been given its name.
		const isAttachmentChanged = attachment === null ? known > 0 : (attachment ?? 0) > known;

		if (isAttachmentChanged && known > 0) {
			this.#toRevalidate.add(url);
		}

		if (isAttachmentChanged && attachment === null) {
			this.#deleted.add(url);
		}

		if (this.peek(url, false) === undefined) {
			await this.#fetch(url, addresses);
		}

		const copy = this.#copies.get(url);

		if (copy && isAttachmentChanged) {
			copy.attachment = attachment;
			this.#database.write('media', url, copy);
		}

		return copy ?? this.#failures.reason(url) ?? 'it was not asked for';
	}

	async encodingOf(url: string, copy: MediaCopy): Promise<Encoding> {
		if (!copy.encoding) {
			copy.encoding = await runOnce(this.#encoding, copy.file, () =>
				this.#encodings(() => encode(copy.file, this.#folder)),
			);
			this.#database.write('media', url, copy);
		}

		return copy.encoding;
	}

	/** Tries the failed downloads that are due. It goes on in the background if nobody waits for it. */
	retry(addresses: WordPressAddresses): Promise<void> | null {
		return this.#failures.retry((url) => this.#fetch(url, addresses));
	}

	stop(): void {
		this.#failures.keepOnly(new Set());
	}

	/** Forgets all other URLs, and gives the files that the rest need. */
	keepOnly(urls: ReadonlySet<string>): string[] {
		this.#failures.keepOnly(urls);

		for (const url of this.#copies.keys()) {
			if (!urls.has(url)) {
				this.#forget(url);
			}
		}

		return [...this.#copies.values()].flatMap(({ file, encoding }) => [
			file,
			...(encoding?.variants.map((variant) => variant.file) ?? []),
		]);
	}

	#fetch(url: string, addresses: WordPressAddresses): Promise<void> {
		return runOnce(this.#fetching, url, () =>
			this.#downloads(async () => {
				const known = this.#copies.get(url);
				const before = known?.file ?? this.peek(url, false);

				try {
					this.#failures.checkHost(url);

					const copy: MediaCopy = await download(url, known, addresses, this.#folder);

					this.#copies.set(url, copy.file === known?.file ? { ...known, ...copy } : copy);
					this.#database.write('media', url, this.#copies.get(url));
					this.#failures.succeed(url);
				} catch (error) {
					this.#failures.fail(url, messageOf(error), !(error instanceof PermanentError));

					// Only the host's word that the file is gone beats the copy that we have. For a
					// deleted upload, WordPress under plain permalinks says that with its home page.
					if (
						error instanceof FileGoneError ||
						(error instanceof PermanentError && this.#deleted.has(url))
					) {
						this.#forget(url);
					}
				}

				this.#toRevalidate.delete(url);
				this.#deleted.delete(url);

				if (before !== undefined && before !== this.peek(url, false)) {
					this.changeCount++;
				}
			}),
		);
	}

	#forget(url: string): void {
		this.#copies.delete(url);
		this.#toRevalidate.delete(url);
		this.#database.delete('media', url);
	}
}

/** Lets all who want the same thing at once wait for one run of the work. */
function runOnce<Result>(
	running: Map<string, Promise<Result>>,
	key: string,
	work: () => Promise<Result>,
): Promise<Result> {
	const run = running.get(key) ?? work().finally(() => running.delete(key));

	running.set(key, run);
	return run;
}

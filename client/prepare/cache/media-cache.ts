import { readFile } from 'node:fs/promises';
import pLimit from 'p-limit';
import { messageOf } from '../../log.ts';
import { PermanentError } from '../../wordpress/request.ts';
import type { AssetFolder } from '../asset-folder.ts';
import type { WordPressAddresses } from '../links/addresses.ts';
import { download, FileGoneError } from '../media/download.ts';
import type { Download } from '../media/download.ts';
import { encode, encodeShare, isOutdated } from '../media/encode.ts';
import type { Encoding, ShareCopy } from '../media/encode.ts';
import type { Attachment } from '../media/media.ts';
import type { CacheDatabase } from './database.ts';
import { FailedDownloads, HostDownError } from './failed-downloads.ts';
import { runOnce } from './run-once.ts';

/** The local copy of the file at one URL, with any resized images. */
export interface MediaCopy extends Download {
	encoding?: Encoding;
	/** The copy for the previews of links, or `null` if none can be made. */
	share?: ShareCopy | null;
	attachment?: Attachment;
	/** Whether the file may have been replaced or deleted, and its host has not yet said. */
	mustRevalidate?: boolean;
}

const PARALLEL_DOWNLOADS = 4;
const PARALLEL_ENCODINGS = 2;

/**
 * Keeps the local copies of WordPress's media, by URL. Each file is downloaded once, and encoded
 * once.
 */
export class MediaCache {
	/**
	 * Counts the times that `peek` may have begun to answer differently, after which prepared items
	 * must be checked.
	 */
	changeCount = 0;

	readonly #folder: AssetFolder;
	readonly #database: CacheDatabase;
	readonly #hostLimit: number | undefined;
	readonly #downloads = pLimit(PARALLEL_DOWNLOADS);
	readonly #encodings = pLimit(PARALLEL_ENCODINGS);
	readonly #fetching = new Map<string, Promise<void>>();
	readonly #encoding = new Map<string, Promise<Encoding>>();
	readonly #sharing = new Map<string, Promise<ShareCopy | null>>();
	readonly #copies = new Map<string, MediaCopy>();
	/** The URLs whose copies must be checked with their host before the copies are used again. */
	#toRevalidate = new Set<string>();
	/** The URLs to revalidate whose attachment is no longer in WordPress's media library. */
	readonly #deleted = new Set<string>();
	/** The URLs that were fetched since `beginPrepare`. */
	readonly #justFetched = new Set<string>();
	#failures = new FailedDownloads();

	/** `hostLimit` is the size of the largest file that the site's host takes. */
	constructor(folder: AssetFolder, database: CacheDatabase, hostLimit?: number) {
		this.#hostLimit = hostLimit;
		this.#folder = folder;
		this.#database = database;
	}

	/** Reads the copies that the database lists, and forgets any whose file is not among `files`. */
	load(files: ReadonlySet<string>): void {
		for (const { key, value } of this.#database.read<MediaCopy>('media')) {
			this.#copies.set(key, value);

			if (value.mustRevalidate) {
				this.#toRevalidate.add(key);
			}
		}

		for (const [url, copy] of this.#copies) {
			if (!files.has(copy.file)) {
				this.#copies.delete(url);
			} else if (
				copy.encoding?.variants.some(({ file }) => !files.has(file) || isOutdated(file, copy.file))
			) {
				delete copy.encoding;
			}

			if (copy.share && !files.has(copy.share.file)) {
				delete copy.share;
			}
		}

		this.changeCount++;
	}

	/** Has every copy checked with its host before its next use, and forgets all failed downloads. */
	revalidateAll(): void {
		this.#toRevalidate = new Set(this.#copies.keys());
		this.#failures = new FailedDownloads();
	}

	/** Notes that a prepare starts, within which `revalidate` has each file fetched at most once. */
	beginPrepare(): void {
		this.#justFetched.clear();
	}

	/**
	 * Has a copy checked with its host before its next use, because the file may have been replaced or
	 * deleted. The mark is stored, so it outlasts a host that is down and a restart.
	 */
	revalidate(url: string): void {
		const copy = this.#copies.get(url);

		if (copy && !this.#justFetched.has(url)) {
			// A file that replaces another may keep its date.
			Object.assign(copy, { mustRevalidate: true, lastModified: null });
			this.#toRevalidate.add(url);
			this.#database.write('media', url, copy);
		}
	}

	/** Reads a copy that is text. */
	textOf({ file }: MediaCopy): Promise<string> {
		return readFile(this.#folder.pathOf(file), 'utf8');
	}

	/**
	 * Gives the name of a URL's copy, without downloading or encoding. Gives `''` if the download has
	 * failed, and `undefined` if work is needed first.
	 */
	peek(url: string, isEncoded = false, isShared = false): string | undefined {
		const copy = this.#copies.get(url);

		if (!copy) {
			return this.#failures.reason(url) && '';
		}

		const isUnmade = (isEncoded && !copy.encoding) || (isShared && copy.share === undefined);

		if (this.#toRevalidate.has(url) || isUnmade) {
			return undefined;
		}

		return copy.file;
	}

	/**
	 * Gives a URL's copy, downloading the file if needed, or else the reason that there is no copy.
	 */
	async get(
		url: string,
		addresses: WordPressAddresses,
		attachment?: Attachment,
	): Promise<MediaCopy | string> {
		const known = this.#copies.get(url)?.attachment ?? 0;
		// The attachment has changed if it was deleted, or if a later upload has been given its file
		// name.
		const isAttachmentChanged = attachment === null ? known > 0 : (attachment ?? 0) > known;

		if (isAttachmentChanged && known > 0) {
			this.#toRevalidate.add(url);
		}

		if (isAttachmentChanged && attachment === null) {
			this.#deleted.add(url);
		}

		if (this.peek(url) === undefined) {
			await this.#fetch(url, addresses);
		}

		const copy = this.#copies.get(url);

		if (copy && isAttachmentChanged) {
			copy.attachment = attachment;
			this.#database.write('media', url, copy);
		}

		return copy ?? this.#failures.reason(url) ?? 'it was not asked for';
	}

	/** Gives the resized images of a copy, and makes them the first time. */
	async encodingOf(url: string, copy: MediaCopy): Promise<Encoding> {
		if (!copy.encoding) {
			copy.encoding = await runOnce(this.#encoding, copy.file, () =>
				this.#encodings(() => encode(copy.file, this.#folder)),
			);
			this.#database.write('media', url, copy);
		}

		return copy.encoding;
	}

	/** Gives the copy of an image for the previews of links, and makes it the first time. */
	async shareOf(url: string, copy: MediaCopy): Promise<ShareCopy | null> {
		if (copy.share === undefined) {
			copy.share = await runOnce(this.#sharing, copy.file, () =>
				this.#encodings(() => encodeShare(copy.file, this.#folder)),
			);
			this.#database.write('media', url, copy);
		}

		return copy.share;
	}

	/**
	 * Tries the failed downloads that are due. The attempts go on in the background if the caller
	 * stops waiting.
	 */
	retry(addresses: WordPressAddresses): Promise<void> | null {
		return this.#failures.retry((url) => this.#fetch(url, addresses));
	}

	/** Ends any retries that are going on in the background. */
	stop(): void {
		this.#failures.keepOnly(new Set());
	}

	/** Forgets every URL that is not in `urls`, and lists the files that the remaining URLs need. */
	keepOnly(urls: ReadonlySet<string>): string[] {
		this.#failures.keepOnly(urls);

		for (const url of this.#copies.keys()) {
			if (!urls.has(url)) {
				this.#forget(url);
			}
		}

		return [...this.#copies.values()].flatMap(({ file, encoding, share }) => [
			file,
			...(share ? [share.file] : []),
			...(encoding?.variants.map((variant) => variant.file) ?? []),
		]);
	}

	#fetch(url: string, addresses: WordPressAddresses): Promise<void> {
		return runOnce(this.#fetching, url, () =>
			this.#downloads(async () => {
				const known = this.#copies.get(url);
				const before = known?.file ?? this.peek(url);

				this.#justFetched.add(url);

				try {
					this.#failures.checkHost(url);

					const copy: MediaCopy = await download(
						url,
						known,
						addresses,
						this.#folder,
						this.#hostLimit,
					);

					delete known?.mustRevalidate;
					this.#copies.set(url, copy.file === known?.file ? { ...known, ...copy } : copy);
					this.#database.write('media', url, this.#copies.get(url));
					this.#failures.succeed(url);
				} catch (error) {
					const isPermanent = error instanceof PermanentError;
					const isRefused = isPermanent && !(error instanceof HostDownError);
					const isOptional = addresses.isFontService(new URL(url));

					this.#failures.fail(url, messageOf(error), !isPermanent, isOptional);

					// Keep an existing copy unless the host says that the file is gone. With plain
					// permalinks, WordPress says so for a deleted upload by answering with its home page.
					if (
						error instanceof FileGoneError ||
						(isRefused && (this.#deleted.has(url) || known?.mustRevalidate))
					) {
						this.#forget(url);
					}
				}

				this.#toRevalidate.delete(url);
				this.#deleted.delete(url);

				if (before !== undefined && before !== this.peek(url)) {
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

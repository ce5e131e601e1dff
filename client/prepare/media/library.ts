import pLimit from 'p-limit';
import { messageOf } from '../../log.ts';
import { Refusal } from '../../wordpress/request.ts';
import type { AssetFolder } from '../asset-folder.ts';
import type { Addresses } from '../links/addresses.ts';
import type { Memo } from '../memo.ts';
import { download, Gone } from './download.ts';
import type { Download } from './download.ts';
import { encode } from './encode.ts';
import type { Encoding } from './encode.ts';
import { Failures } from './failures.ts';
import type { Attachment } from './media.ts';

/** What the library holds for one URL. */
export interface Copy extends Download {
	encoding?: Encoding;
	attachment?: Attachment;
}

const PARALLEL_DOWNLOADS = 4;
const PARALLEL_ENCODINGS = 2;

/** Our copies of WordPress's media, by URL. Each is downloaded once, and encoded once. */
export class Library {
	/** Moves when a URL that may have been asked for gets another answer. */
	generation = 0;

	readonly #folder: AssetFolder;
	readonly #memo: Memo;
	readonly #downloads = pLimit(PARALLEL_DOWNLOADS);
	readonly #encodings = pLimit(PARALLEL_ENCODINGS);
	readonly #fetching = new Map<string, Promise<void>>();
	readonly #encoding = new Map<string, Promise<Encoding>>();
	readonly #copies = new Map<string, Copy>();
	/** Copies to check with their host before they are used again. */
	#doubted = new Set<string>();
	/** Those among them that WordPress's library no longer has. */
	readonly #deleted = new Set<string>();
	#failures = new Failures();

	constructor(folder: AssetFolder, memo: Memo) {
		this.#folder = folder;
		this.#memo = memo;
	}

	/** Takes up the memo's copies, and forgets those whose files are not among `files`. */
	load(files: ReadonlySet<string>): void {
		for (const { key, value } of this.#memo.read<Copy>('media')) {
			this.#copies.set(key, value);
		}

		for (const [url, copy] of this.#copies) {
			if (!files.has(copy.file)) {
				this.#copies.delete(url);
			} else if (copy.encoding?.variants.some(({ file }) => !files.has(file))) {
				delete copy.encoding;
			}
		}

		this.generation++;
	}

	doubtAll(): void {
		this.#doubted = new Set(this.#copies.keys());
		this.#failures = new Failures();
	}

	/** The file that a URL gives without any work: `''` if it has failed, `undefined` if there is none. */
	peek(url: string, isEncoded: boolean): string | undefined {
		const copy = this.#copies.get(url);

		if (!copy) {
			return this.#failures.reason(url) && '';
		}

		return this.#doubted.has(url) || (isEncoded && !copy.encoding) ? undefined : copy.file;
	}

	/** Gives the copy, or the reason that there is none. */
	async get(url: string, addresses: Addresses, attachment?: Attachment): Promise<Copy | string> {
		const known = this.#copies.get(url)?.attachment ?? 0;
		// An upload has been deleted, or a later one has been given its name.
		const isNews = attachment === null ? known > 0 : (attachment ?? 0) > known;

		if (isNews && known > 0) {
			this.#doubted.add(url);
		}

		if (isNews && attachment === null) {
			this.#deleted.add(url);
		}

		if (this.peek(url, false) === undefined) {
			await this.#fetch(url, addresses);
		}

		const copy = this.#copies.get(url);

		if (copy && isNews) {
			copy.attachment = attachment;
			this.#memo.write('media', url, copy);
		}

		return copy ?? this.#failures.reason(url) ?? 'it was not asked for';
	}

	async encodingOf(url: string, copy: Copy): Promise<Encoding> {
		if (!copy.encoding) {
			copy.encoding = await shared(this.#encoding, copy.file, () =>
				this.#encodings(() => encode(copy.file, this.#folder)),
			);
			this.#memo.write('media', url, copy);
		}

		return copy.encoding;
	}

	/** Tries the failed downloads that are due. It goes on in the background if nobody waits for it. */
	retry(addresses: Addresses): Promise<void> | null {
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

	#fetch(url: string, addresses: Addresses): Promise<void> {
		return shared(this.#fetching, url, () =>
			this.#downloads(async () => {
				const known = this.#copies.get(url);
				const before = known?.file ?? this.peek(url, false);

				try {
					this.#failures.checkHost(url);

					const copy: Copy = await download(url, known, addresses, this.#folder);

					this.#copies.set(url, copy.file === known?.file ? { ...known, ...copy } : copy);
					this.#memo.write('media', url, this.#copies.get(url));
					this.#failures.succeed(url);
				} catch (error) {
					this.#failures.fail(url, messageOf(error), !(error instanceof Refusal));

					// Only the host's word that the file is gone beats the copy that we have. For a
					// deleted upload, WordPress under plain permalinks says that with its home page.
					if (error instanceof Gone || (error instanceof Refusal && this.#deleted.has(url))) {
						this.#forget(url);
					}
				}

				this.#doubted.delete(url);
				this.#deleted.delete(url);

				if (before !== undefined && before !== this.peek(url, false)) {
					this.generation++;
				}
			}),
		);
	}

	#forget(url: string): void {
		this.#copies.delete(url);
		this.#doubted.delete(url);
		this.#memo.delete('media', url);
	}
}

/** Lets all who want the same thing at once wait for one run of the work. */
function shared<Result>(
	running: Map<string, Promise<Result>>,
	key: string,
	work: () => Promise<Result>,
): Promise<Result> {
	const run = running.get(key) ?? work().finally(() => running.delete(key));

	running.set(key, run);
	return run;
}

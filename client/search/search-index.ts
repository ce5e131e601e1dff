import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pLimit, { type LimitFunction } from 'p-limit';
import { PATHS } from '../urls/paths.ts';
import type { PartList } from './browser-module.ts';
import { IndexFolder } from './index-folder.ts';
import { type Indexed, runPagefind } from './pagefind.ts';
import { PartNotes } from './part-notes.ts';
import { folderOfPart, plannedParts } from './planned-parts.ts';
import type { SearchablePages } from './searchable.ts';

/** The most pages in one part. Pagefind needs up to half a megabyte of memory for each, and a browser asks every part. */
const PART_SIZE = 1000;
/** The most pages in the part of recent changes, all of which each edit indexes again. */
const MOST_RECENT = 100;
const RECENT = 'recent/';

interface Part extends Indexed {
	digest: string;
}

interface Options {
	/** The folder of the site, and the one in which to note what each part holds. */
	site: string;
	notes: string;
	pages: SearchablePages;
	signal?: AbortSignal;
	/** How many parts are made at once. The default is one. */
	atOnce?: number;
	partSize?: number;
}

/**
 * Keeps a site's Pagefind index, in parts. A page that changes is hidden in its part, and goes into a small
 * part of recent changes. A merge later makes those parts again that have such a page.
 */
export class SearchIndex {
	readonly #options: Options;
	readonly #folder: IndexFolder;
	readonly #notes: PartNotes;
	readonly #inTurn = pLimit(1);
	readonly #merging = pLimit(1);
	readonly #indexing: LimitFunction;
	/** The parts that `fillParts()` has started. */
	readonly #filling = new Map<string, Promise<unknown>>();
	/** By folder. The digest of a page that has been hidden is `''`. */
	readonly #parts = new Map<string, Part>();
	/** The ID of each page that is hidden, by file. */
	readonly #outdated = new Map<string, string>();
	/** The IDs of the hidden pages whose words have been erased. */
	#erased = new Set<string>();
	/** The pages that only the part of recent changes can have. */
	readonly #missing = new Map<string, string>();
	#listed: object | undefined;

	constructor(options: Options) {
		this.#options = options;
		this.#indexing = pLimit(options.atOnce ?? 1);
		this.#folder = new IndexFolder(join(options.site, PATHS.searchIndex));
		this.#notes = new PartNotes(options.notes);
		rmSync(join(options.notes, 'work'), { recursive: true, force: true });

		try {
			this.#load();
		} catch {
			// Without whole notes, the next merge makes every part again.
			this.#parts.clear();
		}
	}

	/** Whether a merge has any work, as of the last update. */
	get canMerge(): boolean {
		return this.#outdated.size + this.#missing.size > 0;
	}

	/** Whether some page cannot be found until a merge, as of the last update. */
	get mustMerge(): boolean {
		return this.#missing.size > (this.#mainParts().length > 0 ? MOST_RECENT : 0);
	}

	/** Follows the pages at once: hides what is out of date, deletes its text, and indexes what is new. */
	update(): Promise<void> {
		return this.#inTurn(() => this.#update());
	}

	/** Makes again each part that is out of date, or with `isWhole` every part, and takes in the new pages. */
	merge({ isWhole = false } = {}): Promise<void> {
		return this.#merging(async () => {
			await Promise.all(this.#filling.values());

			const { pages, partSize = PART_SIZE } = this.#options;
			const planned = plannedParts(new Map(this.#mainParts()), pages.all, partSize, isWhole);

			await Promise.all(planned.map((part) => this.#remake(...part)));
			await this.update();
		});
	}

	/** Erases the old words of the hidden pages, as of the last update. Gives `false` if that needs a merge. */
	eraseOutdated(): boolean {
		for (const [folder, { pages }] of this.#mainParts()) {
			const hidden = [...this.#outdated].filter(
				([file, id]) => pages.has(file) && !this.#erased.has(id),
			);
			const ids = new Set(hidden.map(([, id]) => id));

			if (ids.size > 0 && !this.#folder.removeWords(folder, ids)) {
				return false;
			}

			this.#erased = this.#erased.union(ids);
		}

		this.#writeList();

		return true;
	}

	/** Starts on the parts that can already be filled, while a first build renders. `merge()` finishes the index. */
	fillParts(): void {
		const { pages, partSize = PART_SIZE } = this.#options;

		for (let at = this.#filling.size; (at + 1) * partSize <= pages.all.size; at++) {
			const files = [...pages.all.keys()].slice(at * partSize, (at + 1) * partSize);
			const filling = this.#remake(folderOfPart(at), files);

			// `merge()` reports a failure.
			filling.catch(() => undefined);
			this.#filling.set(folderOfPart(at), filling);
		}
	}

	#mainParts(): [string, Part][] {
		return [...this.#parts].filter(([folder]) => folder !== RECENT);
	}

	/** Indexes a part, while edits go on, and then puts it in place. */
	#remake(folder: string, files: string[]): Promise<void> {
		const install = (write: () => void): Promise<void> =>
			this.#inTurn(() => {
				write();
				this.#hideOutdated(undefined);
			});

		return this.#indexing(() => this.#index(folder, files, install));
	}

	async #index(
		folder: string,
		files: string[],
		when: (install: () => void) => unknown,
	): Promise<void> {
		const { site, notes, signal, pages } = this.#options;
		const taken = new Map(files.map((file) => [file, pages.all.get(file) ?? '']));

		mkdirSync(join(notes, 'work'), { recursive: true });

		const work = mkdtempSync(join(notes, 'work', 'part-'));

		try {
			const indexed = await runPagefind(taken, { site, work, signal, isUrgent: folder === RECENT });

			await when(() => this.#install(folder, indexed, join(work, 'output')));
		} finally {
			rmSync(work, { recursive: true, force: true });
		}
	}

	#install(folder: string, indexed: Indexed, output: string): void {
		if (indexed.pages.size === 0) {
			return this.#remove(folder);
		}

		// The notes go first, so that a full disk leaves the part as it was. After a crash, they do not fit the list.
		const digest = this.#notes.write(folder, indexed.pages);

		this.#folder.replacePart(folder, output);
		this.#parts.set(folder, { ...indexed, digest });
	}

	#remove(folder: string): void {
		this.#notes.remove(folder);
		this.#parts.delete(folder);
		this.#folder.removePart(folder);
	}

	async #update(): Promise<void> {
		try {
			this.#hideOutdated(this.#options.pages.takeChanges());

			const wanted = this.mustMerge ? new Map<string, string>() : this.#missing;
			const has = this.#parts.get(RECENT)?.pages ?? new Map<string, string[]>();

			if (
				wanted.size !== has.size ||
				[...wanted].some(([file, text]) => has.get(file)?.[0] !== text)
			) {
				await this.#index(RECENT, [...wanted.keys()], (install) => install());
				this.#writeList();
			}
		} catch (error) {
			this.#removeRecentIfOutdated();
			this.#writeList();
			throw error;
		}
	}

	/** Removes the part of recent changes if it holds old text. This is for when it cannot be made again. */
	#removeRecentIfOutdated(): void {
		const pages = [...(this.#parts.get(RECENT)?.pages ?? [])];

		if (pages.some(([file, [text]]) => this.#options.pages.all.get(file) !== text)) {
			this.#remove(RECENT);
		}
	}

	/** Holds some pages against the parts, or else all. */
	#hideOutdated(files: Iterable<string> | undefined): void {
		const { all } = this.#options.pages;
		const parts = this.#mainParts();

		if (!files) {
			this.#outdated.clear();
			this.#missing.clear();
		}

		for (const file of files ??
			new Set([all, ...parts.map(([, { pages }]) => pages)].flatMap((each) => [...each.keys()]))) {
			const [folder = '', part] = parts.find(([, { pages }]) => pages.has(file)) ?? [];
			const page = part?.pages.get(file);
			const text = all.get(file);

			if (page && page[0] !== text) {
				page[0] = '';
				this.#outdated.set(file, page[1] ?? '');
				this.#folder.removeText(folder, page[1] ?? '');
			}

			if (text === undefined || text === page?.[0]) {
				this.#missing.delete(file);
			} else {
				this.#missing.set(file, text);
			}
		}

		this.#writeList();
	}

	#writeList(): void {
		// Until a first merge, whatever index is there stays in use.
		if (this.#parts.size === 0) {
			return;
		}

		const parts = [...this.#parts]
			.sort(([a], [b]) => (a < b ? -1 : 1))
			.map(([folder, { digest, languages, pages }]) => ({
				folder,
				digest,
				languages,
				pages: pages.size,
			}));

		const hidden = [...this.#outdated.values()];

		this.#erased = this.#erased.intersection(new Set(hidden));

		const list: PartList = { version: 1, parts, hidden, erased: [...this.#erased] };

		if (isDeepStrictEqual(list, this.#listed)) {
			return;
		}

		this.#folder.writeList(list);
		this.#listed = list;
		this.#folder
			.otherParts()
			.filter((folder) => !this.#parts.has(folder))
			.forEach((folder) => this.#folder.removePart(folder));
	}

	#load(): void {
		const list = this.#folder.readList();
		const hidden = new Set<unknown>(list.hidden);

		this.#erased = new Set(list.erased);

		for (const { folder, digest: listed, languages } of list.parts) {
			const pages = this.#notes.read(folder, listed);

			if (!this.#folder.hasPart(folder)) {
				throw new Error(`The part "${folder}" is missing or damaged.`);
			}

			for (const page of pages.values()) {
				const [, id] = page;

				// On a full disk, a page's text is deleted although the list cannot be written.
				if (id && ((folder !== RECENT && hidden.has(id)) || !this.#folder.hasText(folder, id))) {
					page[0] = '';
				}
			}

			this.#parts.set(folder, { digest: listed, languages, pages });
		}
	}
}

import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pLimit, { type LimitFunction } from 'p-limit';
import { PATHS } from '../urls/paths.ts';
import type { PartList } from './browser-module.ts';
import { IndexFolder } from './index-folder.ts';
import { type Indexed, runPagefind } from './pagefind.ts';
import { PartNotes } from './part-notes.ts';
import type { SearchablePages } from './searchable.ts';

/** The most pages in one part. Pagefind needs up to half a megabyte of memory for each, and a browser asks every part. */
const PART_SIZE = 1000;
/** The most pages in the part of recent changes, all of which each edit indexes again. */
const MOST_RECENT = 100;
const RECENT = 'recent/';

const folderOfPart = (at: number): string => (at === 0 ? '' : `part-${at}/`);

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

	/** The files of the pages whose older words are still in the index, as of the last update. */
	get outdated(): readonly string[] {
		return [...this.#outdated.keys()];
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
			await Promise.all(this.#plannedParts(isWhole).map((part) => this.#remake(...part)));
			await this.update();
		});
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

	/** Lists the pages that have no place in any part yet. */
	#homeless(): string[] {
		const files = new Set(this.#options.pages.all.keys());

		this.#mainParts().forEach(([, { pages }]) => pages.forEach((_, file) => files.delete(file)));

		return [...files];
	}

	/** Lists the parts that a merge must make, each with its pages. A page never leaves its part. */
	#plannedParts(isWhole: boolean): [folder: string, files: string[]][] {
		const {
			pages: { all },
			partSize = PART_SIZE,
		} = this.#options;
		const planned: [string, string[]][] = [];

		const rest = this.#homeless();

		for (let at = 0, left = this.#mainParts().length; left > 0 || rest.length > 0; at++) {
			const folder = folderOfPart(at);
			const old = [...(this.#parts.get(folder)?.pages ?? [])];
			const kept = old.map(([file]) => file).filter((file) => all.has(file));
			const added = rest.splice(0, partSize - kept.length);

			left -= Number(this.#parts.has(folder));

			if (added.length > 0 || old.some(([file, [text]]) => isWhole || all.get(file) !== text)) {
				planned.push([folder, [...kept, ...added]]);
			}
		}

		return planned;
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
		// A crash from here on leaves no notes of the part, and so no wrong ones.
		this.#notes.remove(folder);
		this.#parts.delete(folder);

		if (indexed.pages.size === 0) {
			return this.#folder.removePart(folder);
		}

		this.#folder.replacePart(folder, output);
		this.#parts.set(folder, { ...indexed, digest: this.#notes.write(folder, indexed.pages) });
	}

	async #update(): Promise<void> {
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
	}

	/** Holds some pages against the parts, or else all. */
	#hideOutdated(files: Iterable<string> | undefined): void {
		const { all } = this.#options.pages;
		const parts = this.#mainParts();
		const texts: [folder: string, id: string][] = [];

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
				texts.push([folder, page[1] ?? '']);
			}

			if (text === undefined || text === page?.[0]) {
				this.#missing.delete(file);
			} else {
				this.#missing.set(file, text);
			}
		}

		this.#writeList();
		texts.forEach(([folder, id]) => this.#folder.removeText(folder, id));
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

		const list: PartList = { version: 1, parts, hidden: [...this.#outdated.values()] };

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

		for (const { folder, digest: listed, languages } of list.parts) {
			const pages = this.#notes.read(folder, listed);

			if (!this.#folder.hasPart(folder)) {
				throw new Error(`The part "${folder}" is missing.`);
			}

			pages.forEach((page) => (page[0] = folder !== RECENT && hidden.has(page[1]) ? '' : page[0]));
			this.#parts.set(folder, { digest: listed, languages, pages });
		}
	}
}

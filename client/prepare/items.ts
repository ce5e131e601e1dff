import { isDeepStrictEqual } from 'node:util';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import pMap from 'p-map';
import { digest } from '../digest.ts';
import { count, progress } from '../log.ts';
import type { Log } from '../log.ts';
import type { ItemKey, Snapshot } from '../store/snapshot.ts';
import type { Item } from '../wordpress/schema.ts';
import { assetPath } from './asset-folder.ts';
import type { Body, Entry } from './content.ts';
import { sheetsFor } from './css/stylesheets.ts';
import { prepareItem } from './item.ts';
import { Directory } from './links/directory.ts';
import type { Author } from './links/directory.ts';
import type { Memo } from './memo.ts';
import type { StylesWork } from './styles.ts';
import { holds, record, sameMedia } from './work.ts';
import type { Setting, Work } from './work.ts';

/** A prepared item, small enough to keep in memory. */
export interface ItemWork extends Work<{
	/** The digest of the item that it was made from. */
	source: string;
	context: string;
	entry: Entry;
	/** The places of its stylesheets among the site's. */
	sheets: number[];
}> {
	/** Compressed JSON. */
	body: Uint8Array;
}

export interface ItemsUpdate {
	items: ReadonlyMap<number, ItemWork>;
	directory: Directory;
	/** The items that this process has not given before. */
	news: ItemWork[];
	/** Whether the items use the same media and stylesheets as before. */
	isMediaSame: boolean;
}

/** What the items were last checked against. */
interface Checked {
	items: ReadonlyMap<number, ItemWork>;
	directory: Directory;
	authors: Author[];
	siteDigest: string;
	generation: number;
}

const BATCH = 50;
/** Enough to keep the downloads busy. */
const AT_ONCE = 12;

export function bodyOf({ body }: ItemWork): Body {
	return JSON.parse(inflateRawSync(body).toString()) as Body;
}

/** Keeps every item prepared. */
export class Items {
	readonly #memo: Memo;
	readonly #log: Log;
	#checked?: Checked;

	constructor(memo: Memo, log: Log) {
		this.#memo = memo;
		this.#log = log;
	}

	async update(
		snapshot: Snapshot,
		shared: Omit<Setting, 'directory'>,
		styles: StylesWork,
		fresh: boolean,
	): Promise<ItemsUpdate> {
		const last = this.#checked;
		const before = last?.items ?? this.#recall();
		const items = new Map(before);
		const touched = new Set<number>();
		const stale: number[] = [];
		let hasMoved = snapshot.siteDigest !== last?.siteDigest;

		for (const key of snapshot.keys.values()) {
			const result = items.get(key.id)?.result;

			if (fresh || result?.source !== key.digest || result.context !== styles.result.context) {
				stale.push(key.id);
				hasMoved ||= !isSamePlace(key, result?.entry);
			}
		}

		if (hasMoved || items.size !== snapshot.keys.size) {
			for (const id of items.keys()) {
				if (!snapshot.keys.has(id)) {
					items.delete(id);
					touched.add(id);
					hasMoved = true;
				}
			}
		}

		let authors = last?.authors ?? authorsOf(items);
		let directory =
			hasMoved || !last ? new Directory(snapshot.site, snapshot.keys, authors) : last.directory;

		const redo = async (ids: number[]): Promise<void> => {
			for await (const [id, work] of this.#prepare(
				ids,
				snapshot,
				{ ...shared, directory },
				styles,
			)) {
				touched.add(id);

				if (work) {
					items.set(id, work);
				} else {
					items.delete(id);
				}
			}
		};

		await redo(stale);

		// Only items name their authors, so links to authors can be settled only now.
		const authorOf = (work?: ItemWork): unknown => work?.result.entry.author;

		if (
			[...touched].some(
				(id) => !isDeepStrictEqual(authorOf(before.get(id)), authorOf(items.get(id))),
			)
		) {
			const found = authorsOf(items);

			if (!isDeepStrictEqual(found, authors)) {
				authors = found;
				directory = new Directory(snapshot.site, snapshot.keys, authors);
			}
		}

		const generation = 'cdn' in shared.media ? 0 : shared.media.generation;

		if (directory !== last?.directory || generation !== last.generation) {
			const setting = { ...shared, directory };
			const outdated: number[] = [];

			items.forEach((work, id) => holds(work, setting) || outdated.push(id));
			await redo(outdated);
		}

		const changes = [...touched].map((id) => ({ id, was: before.get(id), is: items.get(id) }));

		for (const { id, was, is } of changes) {
			if (!is) {
				this.#memo.delete('item', String(id));
			} else if (was?.result.entry.digest === is.result.entry.digest) {
				is.result.entry = was.result.entry;
			}
		}

		this.#checked = { items, directory, authors, siteDigest: snapshot.siteDigest, generation };

		return {
			items,
			directory,
			news: last ? changes.flatMap(({ is }) => is ?? []) : [...items.values()],
			isMediaSame: changes.every(
				({ was, is }) =>
					sameMedia(was, is) && was?.result.sheets.join() === is?.result.sheets.join(),
			),
		};
	}

	#recall(): Map<number, ItemWork> {
		const items = new Map<number, ItemWork>();

		for (const { value, bytes } of this.#memo.read<Omit<ItemWork, 'body'>>('item')) {
			items.set(value.result.entry.id, { ...value, body: bytes });
		}

		return items;
	}

	/** Gives no work for an item that another process has removed from the store meanwhile. */
	async *#prepare(
		ids: number[],
		snapshot: Snapshot,
		setting: Setting,
		styles: StylesWork,
	): AsyncGenerator<[number, ItemWork | undefined]> {
		const report = progress(this.#log);
		let done = 0;

		for (let start = 0; start < ids.length; start += BATCH) {
			const batch = ids.slice(start, start + BATCH);
			const works = await pMap(
				await snapshot.read(batch),
				async ({ item, digest: source }) => {
					const work = await this.#prepareOne(item, source, setting, styles);

					report(`Prepared ${(++done).toLocaleString('en')} of ${count(ids.length, 'item')}`);
					return work;
				},
				{ concurrency: AT_ONCE },
			);

			this.#memo.flush();

			for (const id of batch) {
				yield [id, works.find(({ result }) => result.entry.id === id)];
			}
		}
	}

	async #prepareOne(
		item: Item,
		source: string,
		setting: Setting,
		styles: StylesWork,
	): Promise<ItemWork> {
		const { context, sheets: all } = styles.result;
		const work = await record(setting, (surroundings) => prepareItem(item, surroundings));
		const sheets = sheetsFor(all, work.result.needs);
		const stylesheets = sheets.map(({ asset }) => setting.base + assetPath(asset));
		const json = JSON.stringify({ ...work.result.body, stylesheets } satisfies Body);
		const entry = {
			...work.result.entry,
			digest: digest(JSON.stringify(work.result.entry) + json),
		};

		// Both are copied: zlib's buffer is larger than its content, and the parser's strings are
		// slices that would keep the whole item in memory.
		const body = new Uint8Array(deflateRawSync(json, { level: 1 }));
		const result = { source, context, entry, sheets: sheets.map((sheet) => all.indexOf(sheet)) };
		const kept = JSON.parse(JSON.stringify({ ...work, result })) as Omit<ItemWork, 'body'>;

		this.#memo.write('item', String(item.id), kept, body);

		return { ...kept, body };
	}
}

function isSamePlace(key: ItemKey, entry: Entry | undefined): boolean {
	return key.path === entry?.path && key.slug === entry.slug && key.type === entry.type;
}

/** In an order that does not depend on that of the items. */
function authorsOf(items: ReadonlyMap<number, ItemWork>): Author[] {
	const authors = new Map<string, Author>();

	for (const { result } of items.values()) {
		const { author } = result.entry;

		if (author) {
			authors.set(`${author.id} ${author.path} ${author.slug}`, author);
		}
	}

	return [...authors].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, author]) => author);
}

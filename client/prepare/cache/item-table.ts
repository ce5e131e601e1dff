import { isDeepStrictEqual } from 'node:util';
import { withChanges } from '../../edited-map.ts';
import type { Entry } from '../content.ts';
import type { Author } from '../links/link-index.ts';
import { sameMedia } from './lookups.ts';
import type { PackedItem } from './packed-item.ts';
import { withSharedParts } from './shared-parts.ts';

/**
 * Holds the prepared items of one content. A table starts as a copy of the last content's table,
 * and notes what changes.
 */
export class ItemTable {
	/** The items that were put in, by ID, with `undefined` for an item that was taken out. */
	readonly changes = new Map<number, PackedItem | undefined>();
	/** Why each item that could not be prepared keeps an older entry, or has none, by ID. */
	readonly failures: Map<number, string>;
	/** Whether the changes have left all media and stylesheets in use as they were. */
	isMediaSame = true;

	/**
	 * Maps each entry to its packed item. All tables share this map.
	 */
	readonly #items: WeakMap<Entry, PackedItem>;
	readonly #before: ReadonlyMap<number, Entry>;
	#entries: ReadonlyMap<number, Entry> | undefined;
	#authors: readonly Author[];
	#areAuthorsKnown = true;

	constructor(last?: ItemTable) {
		this.#items = last ? last.#items : new WeakMap();
		this.#entries = this.#before = last?.entries ?? new Map<number, Entry>();
		this.failures = new Map(last?.failures);
		this.#authors = last?.authors ?? [];
	}

	get entries(): ReadonlyMap<number, Entry> {
		const changes = this.changes.entries().map(([id, item]) => [id, item?.result.entry] as const);

		return (this.#entries ??= withChanges(this.#before, changes));
	}

	/**
	 * Gives the items' authors in a fixed order. The array stays the same object until an author
	 * changes, so callers can compare with `===`.
	 */
	get authors(): readonly Author[] {
		if (!this.#areAuthorsKnown) {
			const authors = authorsOf(this.entries.values());

			this.#authors = isDeepStrictEqual(authors, this.#authors) ? this.#authors : authors;
			this.#areAuthorsKnown = true;
		}

		return this.#authors;
	}

	get(id: number): PackedItem | undefined {
		const entry = this.changes.has(id) ? this.changes.get(id)?.result.entry : this.#before.get(id);

		return entry && this.#items.get(entry);
	}

	all(): PackedItem[] {
		return Array.from(this.entries.values(), (entry) => this.#items.get(entry) as PackedItem);
	}

	/** Puts an item in, or takes the item out if given `undefined`. */
	set(id: number, item: PackedItem | undefined): void {
		const old = this.get(id);
		const was = old?.result;
		const is = item?.result;

		this.changes.set(id, item);
		this.failures.delete(id);
		this.isMediaSame &&=
			sameMedia(old, item) &&
			was?.sheets.join() === is?.sheets.join() &&
			was?.sharedSheets?.join() === is?.sharedSheets?.join();
		this.#areAuthorsKnown &&= was
			? isDeepStrictEqual(was.entry.author, is?.entry.author)
			: this.#authors.some((author) => isDeepStrictEqual(author, is?.entry.author));

		if (item) {
			this.#items.set(item.result.entry, withSharedParts(item));
		}

		this.#entries = undefined;
	}
}

function authorsOf(entries: Iterable<Entry>): Author[] {
	const authors = new Map<string, Author>();

	for (const { author } of entries) {
		if (author) {
			authors.set(`${author.id} ${author.path} ${author.slug}`, author);
		}
	}

	return [...authors].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, author]) => author);
}

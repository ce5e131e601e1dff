import { digest } from '../digest.ts';
import type { Changes, Item } from '../wordpress/schema.ts';
import { pack } from './records.ts';
import type { ItemKey } from './snapshot.ts';

/**
 * Collects the pages of changes of one sync, compressed, so that the store can apply them all at
 * once.
 */
export class PendingUpdate {
	cursor = '';
	/** Whether the update replaces the whole store, rather than adding to the store. */
	replacesStore: boolean;
	site: { digest: string; packed: Buffer } | undefined;
	readonly items = new Map<number, { key: ItemKey; packed: Buffer; stylesheets: string[] }>();
	readonly deleted = new Set<number>();
	/** The plugins' stylesheets, by hash. */
	readonly stylesheets = new Map<string, Buffer>();
	/** The SEO values of archives, by ID, with `null` for an archive whose values are gone. */
	readonly archives = new Map<string, Buffer | null>();

	constructor(replacesStore: boolean) {
		this.replacesStore = replacesStore;
	}

	add(changes: Changes): void {
		this.cursor = changes.cursor;

		if (changes.reset) {
			this.replacesStore = true;
			this.site = undefined;
			this.items.clear();
			this.deleted.clear();
			this.archives.clear();
		}

		if (changes.site) {
			const json = JSON.stringify(changes.site);

			this.site = { digest: digest(json), packed: pack(json) };
		}

		for (const [hash, css] of Object.entries(changes.stylesheets ?? {})) {
			if (!this.stylesheets.has(hash)) {
				this.stylesheets.set(hash, pack(css));
			}
		}

		for (const [id, archive] of Object.entries(changes.archives ?? {})) {
			this.archives.set(id, archive && pack(JSON.stringify(archive)));
		}

		for (const item of changes.items.map((each) => this.#withKnownStylesheets(each))) {
			const { id, type, slug, path } = item;
			const json = JSON.stringify(item);

			this.items.set(id, {
				key: { id, type, slug, path, digest: digest(json) },
				packed: pack(json),
				stylesheets: item.stylesheets ?? [],
			});
			this.deleted.delete(id);
		}

		for (const id of changes.deleted) {
			this.items.delete(id);
			this.deleted.add(id);
		}
	}

	/**
	 * Drops the hashes whose text WordPress did not send. WordPress lacks the text only when the item
	 * has changed since, so a later page brings the item again.
	 */
	#withKnownStylesheets(item: Item): Item {
		if (!item.stylesheets) {
			return item;
		}

		return { ...item, stylesheets: item.stylesheets.filter((hash) => this.stylesheets.has(hash)) };
	}
}

import { digest } from '../digest.ts';
import { type ChangesPage, SITE_ID } from '../wordpress/changes-page.ts';
import type { Item, Notices } from '../wordpress/schema.ts';
import { pack } from './key-value.ts';
import type { ItemKey } from './snapshot.ts';

const FEW_ITEMS = 100;
/** The C library keeps smaller blocks for itself when they are freed. */
const BLOCK_BYTES = 33 * 2 ** 20;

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

	/** Why each item that cannot be read, or the site, keeps its stored copy, by ID. */
	readonly unreadable = new Map<number, string>();
	notices: Notices = {};
	/** Whether someone has agreed that the site should lose what WordPress lacks. */
	isRemovalConfirmed = false;
	#room: Buffer = Buffer.alloc(0);

	constructor(replacesStore: boolean) {
		this.replacesStore = replacesStore;
	}

	add(changes: ChangesPage): void {
		const { failed, retryAfter, rebuild, missingPosts, removalConfirmed } = changes;

		this.cursor = changes.cursor;
		this.notices = { failed, retryAfter, rebuild, missingPosts, removalConfirmed };

		if (changes.reset) {
			this.replacesStore = true;
			this.site = undefined;
			this.items.clear();
			this.deleted.clear();
			this.archives.clear();
			this.unreadable.clear();
		}

		if (changes.site) {
			const json = JSON.stringify(changes.site);

			this.site = { digest: digest(json), packed: pack(json) };
			this.unreadable.delete(SITE_ID);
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
			const { id, type, slug, path, trailingSlash } = item;
			const json = JSON.stringify(item);

			this.items.set(id, {
				key: {
					id,
					type,
					slug,
					path,
					...(trailingSlash === false && { trailingSlash }),
					digest: digest(json),
				},
				packed: this.#inBlock(pack(json)),
				stylesheets: item.stylesheets ?? [],
			});
			this.deleted.delete(id);
			this.unreadable.delete(id);
		}

		changes.deleted.forEach((id) => this.#delete(id));

		for (const { id, reason, hidesText } of changes.unreadable) {
			if (hidesText) {
				this.#delete(id);
			}

			this.unreadable.set(id, reason);
		}
	}

	#delete(id: number): void {
		this.items.delete(id);
		this.unreadable.delete(id);
		this.deleted.add(id);
	}

	/** Moves the items of a large update into large blocks, which the system takes back whole once they are freed. */
	#inBlock(packed: Buffer): Buffer {
		if (this.items.size < FEW_ITEMS) {
			return packed;
		}

		const room =
			packed.length > this.#room.length
				? Buffer.allocUnsafeSlow(Math.max(BLOCK_BYTES, packed.length))
				: this.#room;

		this.#room = room.subarray(packed.copy(room));

		return room.subarray(0, packed.length);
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

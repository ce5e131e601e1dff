import { digest } from '../digest.ts';
import type { Changes } from '../wordpress/schema.ts';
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
	readonly items = new Map<number, { key: ItemKey; packed: Buffer }>();
	readonly deleted = new Set<number>();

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
		}

		if (changes.site) {
			const json = JSON.stringify(changes.site);

			this.site = { digest: digest(json), packed: pack(json) };
		}

		for (const item of changes.items) {
			const { id, type, slug, path } = item;
			const json = JSON.stringify(item);

			this.items.set(id, {
				key: { id, type, slug, path, digest: digest(json) },
				packed: pack(json),
			});
			this.deleted.delete(id);
		}

		for (const id of changes.deleted) {
			this.items.delete(id);
			this.deleted.add(id);
		}
	}
}

import type { Item, Site } from '../wordpress/schema.ts';

/** What is known of a stored item without reading it. */
export interface ItemKey extends Pick<Item, 'id' | 'type' | 'slug' | 'path'> {
	/** Moves when any part of the item does. */
	digest: string;
}

/** What the store held at one moment. Items are read on demand, so that a large site stays on disk. */
export interface Snapshot {
	/** `null` for the empty site that stands in when WordPress has never answered. */
	cursor: string | null;
	site: Site;
	/** Moves when any part of `site` does. */
	siteDigest: string;
	keys: ReadonlyMap<number, ItemKey>;
	/** If another process has synced since, an item may be newer than its key, or missing. */
	read(ids: readonly number[]): Promise<{ item: Item; digest: string }[]>;
}

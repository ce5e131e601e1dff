import type { ArchiveSeo, Item, Site } from '../wordpress/schema.ts';

/** The fields of a stored item that are known without reading the whole item. */
export interface ItemKey extends Pick<Item, 'id' | 'type' | 'slug' | 'path' | 'trailingSlash'> {
	/** A hash of the whole item. */
	digest: string;
}

/**
 * A view of the store at one moment. Items are read on demand, so that a large site stays on disk.
 */
export interface Snapshot {
	/** The cursor is `null` for the empty site that stands in when WordPress has never answered. */
	cursor: string | null;
	site: Site;
	/** A hash of `site`. */
	siteDigest: string;
	keys: ReadonlyMap<number, ItemKey>;
	/**
	 * The SEO values of archives, by ID. The map and its values stay the same objects until they
	 * change.
	 */
	archives: ReadonlyMap<string, ArchiveSeo>;
	/**
	 * Reads whole items. If another process has synced since the snapshot, an item may be newer than
	 * its key, or missing.
	 */
	read(ids: readonly number[]): Promise<{ item: Item; digest: string }[]>;
	/** Reads a plugin's stylesheet. Gives `undefined` if no stored item lists the hash any more. */
	stylesheet(hash: string): Promise<string | undefined>;
}

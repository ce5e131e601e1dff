import { randomUUID } from 'node:crypto';
import { withChanges } from '../edited-map.ts';
import { z } from 'zod';
import { digest } from '../digest.ts';
import type { Item, Site } from '../wordpress/schema.ts';
import { SITE_ID } from '../wordpress/changes-page.ts';
import { WordPressError } from '../wordpress/wordpress.ts';
import { advanceArchives, archiveWrites, readArchives } from './archives.ts';
import { type Notes, notesAfter, readNotes } from './notes.ts';
import type { PendingUpdate } from './pending-update.ts';
import { DamagedRecordsError, fromRecord, type KeyValues, toRecord, unpack } from './key-value.ts';
import type { ItemKey, Snapshot } from './snapshot.ts';
import { readStylesheet, stylesheetWrites } from './stylesheets.ts';

/**
 * The version of what a sync keeps of WordPress's replies. Raise the number when the schema gains a
 * key, because a store that an older library filled lacks that key and must be read again.
 */
const CONTENT_VERSION = 6;
/** The plugin that sends nothing which any version of the library would drop. */
const FIRST_PLUGIN = '0.1.0';

const stateSchema = z.object({
	cursor: z.string(),
	/** When WordPress last answered, in milliseconds. */
	syncedAt: z.number(),
	/** A random ID that is new whenever the store starts from nothing. */
	generation: z.string(),
	siteDigest: z.string(),
	size: z.number(),
});

/** Says how far the store has read, and when. */
export type StoreState = z.infer<typeof stateSchema>;

interface Index {
	state: StoreState;
	site: Site;
	keys: ReadonlyMap<number, ItemKey>;
	archives: Snapshot['archives'];
}

/**
 * Holds the last good copy of WordPress's content. The records are `state`, `complete`, `notes`, `site`, for
 * each item a small `key/<id>` and a compressed `item/<id>`, for each archive with SEO values an
 * `archive/<id>`, and the plugins' stylesheets.
 */
export class Store {
	readonly #records: KeyValues;

	/**
	 * The site and the items' keys. They stay in memory between syncs, so that one edit costs the
	 * same on a large site.
	 */
	#index: Index | undefined;

	constructor(records: KeyValues) {
		this.#records = records;
	}

	async state(): Promise<StoreState | null> {
		const [record] = await this.#records.get(['state']);

		return record ? parseState(record) : null;
	}

	notes(): Promise<Notes> {
		return readNotes(this.#records);
	}

	/** Gives an item's key, without reading those of the whole site. */
	async key(id: number): Promise<ItemKey | undefined> {
		const [record] = await this.#records.get([`key/${id}`]);

		return record ? (fromRecord(record) as ItemKey) : undefined;
	}

	/** Tells whether the store holds all that this library keeps of WordPress's replies. */
	async isComplete(state: StoreState): Promise<boolean> {
		const [mark] = await this.#records.get(['complete']);

		if (mark?.equals(completeMark(state))) {
			return true;
		}

		return (await this.#currentIndex())?.site.version === FIRST_PLUGIN;
	}

	/**
	 * Writes a whole update or nothing. Gives `false` if another sync has changed the store since the
	 * state `from`.
	 */
	async apply(from: StoreState | null, update: PendingUpdate): Promise<boolean> {
		const base = update.replacesStore ? null : from;
		const siteDigest = update.site?.digest ?? base?.siteDigest;

		if (siteDigest === undefined) {
			const fault = update.unreadable.get(SITE_ID) ?? 'WordPress sent no site with a first sync.';

			throw new WordPressError(
				`${fault} Check that the plugin and chisel-wp are the same version.`,
			);
		}

		const touched = [...update.items.keys(), ...update.deleted];
		const held = base ? await this.#records.get(touched.map((id) => `key/${id}`)) : [];
		const state: StoreState = {
			cursor: update.cursor,
			syncedAt: Date.now(),
			generation: base?.generation ?? randomUUID(),
			siteDigest,
			size: (base?.size ?? 0) - held.filter(Boolean).length + update.items.size,
		};

		const deleted = [...update.deleted].flatMap((id) => [`key/${id}`, `item/${id}`]);
		const archives = archiveWrites(update);
		const stylesheets = await stylesheetWrites(this.#records, update);
		const isComplete = !base || (await this.isComplete(base));
		const written = await this.#records.write({
			expect: { name: 'state', value: from && toRecord(from) },
			wipe: update.replacesStore,
			remove: base ? [...deleted, ...archives.remove, ...stylesheets.remove] : [],
			set: [
				...recordsOf(update),
				...archives.set,
				...stylesheets.set,
				['complete', isComplete ? completeMark(state) : toRecord(null)],
				['notes', toRecord(notesAfter(await this.notes(), update))],
				['state', toRecord(state)],
			],
		});

		if (written && base && this.#index && same(this.#index.state, base)) {
			this.#index = advance(this.#index, state, update);
		}

		return written;
	}

	/** Gives a view of the store as it is now, or `null` if the store is empty. */
	async snapshot(): Promise<Snapshot | null> {
		const index = await this.#currentIndex();

		return (
			index && {
				cursor: index.state.cursor,
				site: index.site,
				siteDigest: index.state.siteDigest,
				keys: index.keys,
				archives: index.archives,
				read: (ids) => this.#read(ids),
				stylesheet: (hash) => readStylesheet(this.#records, hash),
			}
		);
	}

	async #currentIndex(): Promise<Index | null> {
		const state = await this.state();

		if (!state) {
			return null;
		}

		if (this.#index && same(this.#index.state, state)) {
			return this.#index;
		}

		const [site] = await this.#records.get(['site']);
		const keys = (await this.#records.list('key')).map(([, key]) => fromRecord(key) as ItemKey);
		const archives = await readArchives(this.#records);
		const after = await this.state();

		if (!after || !same(state, after)) {
			return this.#currentIndex();
		}

		if (!site || keys.length !== state.size) {
			throw new DamagedRecordsError('records are missing');
		}

		return (this.#index = {
			state,
			site: JSON.parse(unpack(site)) as Site,
			keys: new Map(keys.map((key) => [key.id, key])),
			archives,
		});
	}

	async #read(ids: readonly number[]): ReturnType<Snapshot['read']> {
		const records = await this.#records.get(ids.map((id) => `item/${id}`));

		return records
			.filter((record) => record !== null)
			.map(unpack)
			.map((json) => ({ item: JSON.parse(json) as Item, digest: digest(json) }));
	}
}

function parseState(record: Buffer): StoreState {
	const { data } = stateSchema.safeParse(fromRecord(record));

	if (!data) {
		throw new DamagedRecordsError('its state cannot be read');
	}

	return data;
}

/**
 * Makes the record which says that a state is complete. An older library that shares the store moves
 * the state and not this record, which then no longer fits.
 */
function completeMark({ generation, cursor }: StoreState): Buffer {
	return toRecord([CONTENT_VERSION, generation, cursor]);
}

function same(one: StoreState, other: StoreState): boolean {
	return one.generation === other.generation && one.cursor === other.cursor;
}

function* recordsOf(update: PendingUpdate): Generator<[string, Buffer]> {
	if (update.site) {
		yield ['site', update.site.packed];
	}

	for (const [id, { key }] of update.items) {
		yield [`key/${id}`, toRecord(key)];
	}

	for (const [id, { packed }] of update.items) {
		yield [`item/${id}`, packed];
	}
}

/** Applies an update to the index in memory. The keys of untouched items stay the same objects. */
function advance(index: Index, state: StoreState, update: PendingUpdate): Index {
	const site = update.site ? (JSON.parse(unpack(update.site.packed)) as Site) : index.site;
	const archives = advanceArchives(index.archives, update);

	if (update.items.size + update.deleted.size === 0) {
		return { ...index, state, site, archives };
	}

	const keys = withChanges(index.keys, [
		...update.deleted.values().map((id) => [id, undefined] as const),
		...update.items.entries().map(([id, { key }]) => [id, key] as const),
	]);

	return { state, site, keys, archives };
}

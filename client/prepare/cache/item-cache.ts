import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import pMap from 'p-map';
import { differingKeys } from '../../edited-map.ts';
import { count, messageOf, progress } from '../../log.ts';
import type { Log } from '../../log.ts';
import { DamagedRecordsError } from '../../store/key-value.ts';
import { RedisDown } from '../../store/redis.ts';
import type { ItemKey, Snapshot } from '../../store/snapshot.ts';
import type { Item } from '../../wordpress/schema.ts';
import { hidesText } from '../content.ts';
import type { ItemRules } from '../declarations.ts';
import { FieldError } from '../fields.ts';
import { hasDeclaredFields } from '../last-good-fields.ts';
import { linkableItem, LinkIndex } from '../links/link-index.ts';
import type { CacheDatabase } from './database.ts';
import { ItemTable } from './item-table.ts';
import type { KeptBytes } from './kept-bytes.ts';
import { isStillValid } from './lookups.ts';
import type { Resources } from './lookups.ts';
import { bodyOf, packItem } from './packed-item.ts';
import type { ItemStyles, PackedItem } from './packed-item.ts';
import { readItems, writeItem } from './rows.ts';

/** The prepared items, with the inputs for which those items are known to be valid. */
interface State {
	table: ItemTable;
	linkIndex: LinkIndex;
	snapshot: Snapshot;
	stylesDigest: string;
	/** The media cache's `changeCount` when the items were last checked. */
	mediaChangeCount: number;
}

const FAILURE =
	'Its content could not be prepared for the public site. The site’s log has the details.';

const BATCH = 50;
/** How many items are prepared at once: enough to keep the downloads busy. */
const AT_ONCE = 12;

/**
 * Keeps every item prepared, and prepares an item again only when the item, the styles or one of
 * its look-ups has changed.
 */
export class ItemCache {
	readonly #database: CacheDatabase;
	readonly #bodies: KeptBytes;
	readonly #log: Log;
	#last?: State;

	constructor(database: CacheDatabase, bodies: KeptBytes, log: Log) {
		this.#bodies = bodies;
		this.#database = database;
		this.#log = log;
	}

	/** Brings the prepared items up to a snapshot. With `fresh`, prepares every item again. */
	async update(
		snapshot: Snapshot,
		withoutIndex: Omit<Resources, 'linkIndex'>,
		styles: ItemStyles,
		fresh: boolean,
	): Promise<State> {
		const last = this.#last;
		const { stylesDigest } = styles.site.result;
		const table = last ? new ItemTable(last.table) : this.#loadStored();
		const { authors } = table;

		const edited = fresh
			? [...snapshot.keys.values()]
			: this.#edited(snapshot, table, stylesDigest);
		const hasNewPlace = edited.some((key) => !isSamePlace(key, last?.snapshot.keys.get(key.id)));
		const haveItemsMoved =
			hasNewPlace || table.entries.size !== snapshot.keys.size || table.failures.size > 0;

		if (haveItemsMoved) {
			this.#removeDeleted(snapshot, table);
		}

		let linkIndex =
			!haveItemsMoved && snapshot.siteDigest === last?.snapshot.siteDigest
				? last.linkIndex
				: new LinkIndex(snapshot.site, snapshot.keys, authors);

		const redo = (ids: number[]): Promise<void> =>
			this.#prepare(ids, snapshot, table, styles.rules, (stored) => {
				const { id, mediaStamp } = stored.item;
				const revalidatesUploads = mediaStamp !== table.get(id)?.result.mediaStamp;

				return packItem(
					stored,
					snapshot,
					{ ...withoutIndex, linkIndex, revalidatesUploads },
					styles,
					this.#bodies,
				);
			});

		await redo(edited.map(({ id }) => id));

		// The authors are known only from the prepared items, so links to authors can be settled only
		// now.
		if (table.authors !== authors) {
			linkIndex = new LinkIndex(snapshot.site, snapshot.keys, table.authors);
		}

		const mediaChangeCount = withoutIndex.mediaCache.changeCount;

		if (linkIndex !== last?.linkIndex || mediaChangeCount !== last.mediaChangeCount) {
			const resources = { ...withoutIndex, linkIndex };
			const outdated = table
				.all()
				.filter(
					(item) =>
						!isStillValid(item, resources) ||
						!styles.plugins.areCurrent(item.result.sharedSheets ?? [], resources),
				);

			await redo(outdated.map(({ result }) => result.entry.id));
		}

		return (this.#last = { table, linkIndex, snapshot, stylesDigest, mediaChangeCount });
	}

	#removeDeleted({ keys }: Snapshot, table: ItemTable): void {
		const known = [...table.entries.keys(), ...table.failures.keys()];

		for (const id of known.filter((each) => !keys.has(each))) {
			table.set(id, undefined);
			this.#database.delete('item', String(id));
		}
	}

	#loadStored(): ItemTable {
		const table = new ItemTable();

		for (const item of readItems(this.#database, this.#bodies)) {
			table.set(item.result.entry.id, item);
		}

		return table;
	}

	/**
	 * Lists the keys of the items that are not yet prepared, or were prepared from an older version
	 * or with other styles.
	 */
	#edited({ keys }: Snapshot, table: ItemTable, stylesDigest: string): ItemKey[] {
		// The store reuses the key objects of unchanged items, so comparing identity rules out most items.
		const checked =
			this.#last?.stylesDigest === stylesDigest ? this.#last.snapshot.keys : undefined;

		return (checked ? differingKeys(keys, checked) : [...keys.keys()])
			.map((id) => keys.get(id) as ItemKey)
			.filter(({ id, digest }) => {
				const result = table.get(id)?.result;

				return (
					table.failures.has(id) ||
					result?.itemDigest !== digest ||
					result.stylesDigest !== stylesDigest
				);
			});
	}

	async #prepare(
		ids: number[],
		snapshot: Snapshot,
		table: ItemTable,
		rules: ItemRules,
		pack: (stored: Parameters<typeof packItem>[0]) => Promise<PackedItem>,
	): Promise<void> {
		const report = progress(this.#log);
		let done = 0;

		const packOne = async (stored: Parameters<typeof pack>[0]): Promise<void> => {
			try {
				const item = await pack(stored);

				table.set(stored.item.id, item);
				writeItem(this.#database, item);
			} catch (error) {
				await this.#fail(stored.item, error, table, rules);
			}

			report(`Prepared ${count(++done, 'item')} of ${ids.length.toLocaleString('en')}.`);
		};

		for (let start = 0; start < ids.length; start += BATCH) {
			if (start > 0) {
				this.#database.flush();
				// Yield between batches, so that Node can free what zlib has used.
				await nextTurn();
			}

			const batch = ids.slice(start, start + BATCH);
			const stored = await snapshot.read(batch);

			await pMap(stored, packOne, { concurrency: AT_ONCE });

			// An item is missing if another process has taken it out of the store meanwhile.
			batch
				.filter((id) => !stored.some(({ item }) => item.id === id))
				.forEach((id) => table.set(id, undefined));
		}
	}

	/** Keeps the last good version of an item that cannot be prepared, unless the fault is no item's. */
	async #fail(item: Item, error: unknown, table: ItemTable, rules: ItemRules): Promise<void> {
		const isSystemError = error instanceof Error && 'syscall' in error;

		if (isSystemError || error instanceof DamagedRecordsError || error instanceof RedisDown) {
			throw error;
		}

		const old = hidesText(item) ? undefined : table.get(item.id);

		if (!old || !(await hasDeclaredFields(old.result.entry, () => bodyOf(old), rules))) {
			table.set(item.id, undefined);
			this.#database.delete('item', String(item.id));
		}

		const outcome = table.get(item.id) ? 'keeps its last good page' : 'has no page';

		table.failures.set(item.id, error instanceof FieldError ? error.message : FAILURE);
		this.#log.warn(
			`"${item.titleText}" (${item.type} ${item.id}, ${item.path}) could not be prepared, and ` +
				`${outcome}: ${messageOf(error)}`,
		);
	}
}

function isSamePlace(key: ItemKey, before: ItemKey | undefined): boolean {
	return before !== undefined && isDeepStrictEqual(linkableItem(key), linkableItem(before));
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import pMap from 'p-map';
import { count, progress } from '../log.ts';
import type { Log } from '../log.ts';
import type { ItemKey, Snapshot } from '../store/snapshot.ts';
import type { Entry } from './content.ts';
import { ItemTable } from './item-table.ts';
import { Directory } from './links/directory.ts';
import type { Memo } from './memo.ts';
import { packItem } from './packed-item.ts';
import type { PackedItem } from './packed-item.ts';
import type { StylesWork } from './styles.ts';
import { holds } from './work.ts';
import type { Resources } from './work.ts';

/** Prepared items, and what they are true of. */
interface State {
	table: ItemTable;
	directory: Directory;
	snapshot: Snapshot;
	context: string;
	/** That of the media library. */
	generation: number;
}

const BATCH = 50;
/** Enough to keep the downloads busy. */
const AT_ONCE = 12;

/** Keeps every item prepared. */
export class Items {
	readonly #memo: Memo;
	readonly #log: Log;
	#last?: State;

	constructor(memo: Memo, log: Log) {
		this.#memo = memo;
		this.#log = log;
	}

	async update(
		snapshot: Snapshot,
		shared: Omit<Resources, 'directory'>,
		styles: StylesWork,
		fresh: boolean,
	): Promise<State> {
		const last = this.#last;
		const { context } = styles.result;
		const table = last ? new ItemTable(last.table) : this.#recall();
		const { authors } = table;

		const edited = fresh ? [...snapshot.keys.values()] : this.#edited(snapshot, table, context);
		const hasMoved = edited.some((key) => !isSamePlace(key, table.entries.get(key.id)));
		const mayHaveLost = hasMoved || table.entries.size !== snapshot.keys.size;
		const gone = mayHaveLost
			? [...table.entries.keys()].filter((id) => !snapshot.keys.has(id))
			: [];

		for (const id of gone) {
			table.set(id, undefined);
			this.#memo.delete('item', String(id));
		}

		let directory =
			!mayHaveLost && snapshot.siteDigest === last?.snapshot.siteDigest
				? last.directory
				: new Directory(snapshot.site, snapshot.keys, authors);

		const redo = (ids: number[]): Promise<void> =>
			this.#prepare(ids, snapshot, table, (stored) =>
				packItem(stored, { ...shared, directory }, styles),
			);

		await redo(edited.map(({ id }) => id));

		// Only items name their authors, so links to authors can be settled only now.
		if (table.authors !== authors) {
			directory = new Directory(snapshot.site, snapshot.keys, table.authors);
		}

		const { generation } = shared.library;

		if (directory !== last?.directory || generation !== last.generation) {
			const resources = { ...shared, directory };
			const untrue = table.all().filter((item) => !holds(item, resources));

			await redo(untrue.map(({ result }) => result.entry.id));
		}

		return (this.#last = { table, directory, snapshot, context, generation });
	}

	#recall(): ItemTable {
		const table = new ItemTable();

		for (const { value, bytes } of this.#memo.read<PackedItem>('item')) {
			table.set(value.result.entry.id, { ...value, body: bytes });
		}

		return table;
	}

	/** The keys of the items that were prepared from something else, or not at all. */
	#edited({ keys }: Snapshot, table: ItemTable, context: string): ItemKey[] {
		// The store keeps the keys that an edit leaves alone, so most need only be told by identity.
		const checked = this.#last?.context === context ? this.#last.snapshot.keys : undefined;
		const edited: ItemKey[] = [];

		keys.forEach((key, id) => {
			if (key !== checked?.get(id)) {
				const result = table.get(id)?.result;

				if (result?.source !== key.digest || result.context !== context) {
					edited.push(key);
				}
			}
		});

		return edited;
	}

	async #prepare(
		ids: number[],
		snapshot: Snapshot,
		table: ItemTable,
		pack: (stored: Parameters<typeof packItem>[0]) => Promise<PackedItem>,
	): Promise<void> {
		const report = progress(this.#log);
		let done = 0;

		async function packAndReport(stored: Parameters<typeof pack>[0]): Promise<PackedItem> {
			const item = await pack(stored);

			report(`Prepared ${count(++done, 'item')} of ${ids.length.toLocaleString('en')}.`);
			return item;
		}

		for (let start = 0; start < ids.length; start += BATCH) {
			if (start > 0) {
				this.#memo.flush();
				// Lets a server answer its visitors, and Node free what zlib has used.
				await nextTurn();
			}

			const batch = ids.slice(start, start + BATCH);
			const items = await pMap(await snapshot.read(batch), packAndReport, { concurrency: AT_ONCE });

			// An item is missing if another process has taken it out of the store meanwhile.
			for (const id of batch) {
				const item = items.find(({ result }) => result.entry.id === id);

				table.set(id, item);

				if (item) {
					this.#memo.write('item', String(id), { ...item, body: undefined }, item.body);
				}
			}
		}
	}
}

function isSamePlace(key: ItemKey, entry: Entry | undefined): boolean {
	return key.path === entry?.path && key.slug === entry.slug && key.type === entry.type;
}

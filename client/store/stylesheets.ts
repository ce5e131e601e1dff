// Keeps each plugin's stylesheet in the store for as long as an item lists it. `sheet/<hash>` is the
// text, `sheet-uses/<hash>` counts the items that list it, and `sheets-of/<id>` is one item's list.
// With the counts, an edit reads only the records of the edited items.

import type { PendingUpdate } from './pending-update.ts';
import { fromRecord, type KeyValues, toRecord, unpack } from './key-value.ts';

/** Reads a stylesheet, or gives `undefined` if the store lacks it. */
export async function readStylesheet(
	records: KeyValues,
	hash: string,
): Promise<string | undefined> {
	const [record] = await records.get([`sheet/${hash}`]);

	return record ? unpack(record) : undefined;
}

/** Works out which stylesheet records an update sets and removes. */
export async function stylesheetWrites(
	records: KeyValues,
	update: PendingUpdate,
): Promise<{ set: [string, Buffer][]; remove: string[] }> {
	const read = async (names: string[]): Promise<(Buffer | null)[]> =>
		update.replacesStore ? [] : records.get(names);
	const lists = [...update.items.keys(), ...update.deleted].map((id) => `sheets-of/${id}`);
	const oldLists = await read(lists);
	const set: [string, Buffer][] = [];
	const remove = lists.filter((_, at) => oldLists[at]);
	const gains = new Map<string, number>();

	function count(hashes: string[], gain: number): void {
		hashes.forEach((hash) => gains.set(hash, (gains.get(hash) ?? 0) + gain));
	}

	for (const list of oldLists.filter((record) => record !== null)) {
		count(fromRecord(list) as string[], -1);
	}

	for (const [id, { stylesheets }] of update.items) {
		if (stylesheets.length > 0) {
			count(stylesheets, 1);
			set.push([`sheets-of/${id}`, toRecord(stylesheets)]);
		}
	}

	const changed = [...gains].filter(([, gain]) => gain !== 0);
	const oldUses = await read(changed.map(([hash]) => `sheet-uses/${hash}`));

	for (const [at, [hash, gain]] of changed.entries()) {
		const before = oldUses[at];
		const uses = (before ? (fromRecord(before) as number) : 0) + gain;
		const text = update.stylesheets.get(hash);

		if (uses <= 0) {
			remove.push(`sheet/${hash}`, `sheet-uses/${hash}`);
			continue;
		}

		set.push([`sheet-uses/${hash}`, toRecord(uses)]);

		if (!before && text) {
			set.push([`sheet/${hash}`, text]);
		}
	}

	return { set, remove };
}

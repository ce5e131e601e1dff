// Keeps what an SEO plugin says of each archive, in a compressed record named `archive/<id>`.

import type { ArchiveSeo } from '../wordpress/schema.ts';
import type { PendingUpdate } from './pending-update.ts';
import { type KeyValues, unpack } from './key-value.ts';
import type { Snapshot } from './snapshot.ts';

type Archives = Snapshot['archives'];

/** Reads the values of every archive. */
export async function readArchives(records: KeyValues): Promise<Archives> {
	const stored = await records.list('archive');

	return new Map(stored.map(([name, packed]) => [name.slice('archive/'.length), parse(packed)]));
}

/** Works out which archive records an update sets and removes. */
export function archiveWrites(update: PendingUpdate): {
	set: [string, Buffer][];
	remove: string[];
} {
	const set: [string, Buffer][] = [];
	const remove: string[] = [];

	for (const [id, packed] of update.archives) {
		if (packed) {
			set.push([`archive/${id}`, packed]);
		} else {
			remove.push(`archive/${id}`);
		}
	}

	return { set, remove };
}

/** Applies an update to the archives in memory. Untouched values stay the same objects. */
export function advanceArchives(before: Archives, update: PendingUpdate): Archives {
	if (update.archives.size === 0) {
		return before;
	}

	const archives = new Map(before);

	for (const [id, packed] of update.archives) {
		if (packed) {
			archives.set(id, parse(packed));
		} else {
			archives.delete(id);
		}
	}

	return archives;
}

function parse(packed: Buffer): ArchiveSeo {
	return JSON.parse(unpack(packed)) as ArchiveSeo;
}

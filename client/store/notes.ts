// Keeps the store's record `notes`. It stands apart from `state`, which an older library that shares
// the store must be able to read and write back unchanged.

import { z } from 'zod';
import { SITE_ID } from '../wordpress/changes-page.ts';
import type { PendingUpdate } from './pending-update.ts';
import { fromRecord, type KeyValues } from './key-value.ts';

const notesSchema = z.object({
	version: z.literal(1),
	/** WordPress's name for its last Rebuild. */
	rebuild: z.string().optional(),
	/** Why each item that could not be read, or the site, keeps an older copy, by ID. */
	unreadable: z.array(z.tuple([z.number(), z.string()])),
	/** Whether the store's content may replace a site that had far more, because someone said so. */
	isRemovalConfirmed: z.boolean(),
});

/** What the store knows besides its content. */
export type Notes = z.infer<typeof notesSchema>;

const NO_NOTES: Notes = { version: 1, unreadable: [], isRemovalConfirmed: false };

export async function readNotes(records: KeyValues): Promise<Notes> {
	const [record] = await records.get(['notes']);

	return (record && notesSchema.safeParse(fromRecord(record)).data) ?? NO_NOTES;
}

/** Gives the notes as they are after an update. */
export function notesAfter(before: Notes, update: PendingUpdate): Notes {
	const kept = update.replacesStore ? NO_NOTES : before;
	const isSettled = (id: number): boolean =>
		id === SITE_ID ? update.site !== undefined : update.items.has(id) || update.deleted.has(id);

	return {
		version: 1,
		rebuild: update.notices.rebuild,
		unreadable: [
			...new Map([...kept.unreadable.filter(([id]) => !isSettled(id)), ...update.unreadable]),
		],
		isRemovalConfirmed: kept.isRemovalConfirmed || update.isRemovalConfirmed,
	};
}

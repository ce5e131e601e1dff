import type { PlannedSite } from '../../engine/pipeline.ts';
import type { Published } from '../../publish/ledger.ts';
import type { ServedFolder } from '../../publish/served-folder.ts';
import { refuseWipe } from '../../store/wipe.ts';
import { pageFile } from '../../urls/paths.ts';
import { isSameDatabase } from '../../wordpress/cursor.ts';

/**
 * Throws if publishing would replace the live site with content from a store that is older, or
 * would wipe the site. A sync guards against a wipe too, but not after the store was lost.
 */
export function refuseLoss(
	{ fromWordPress: content, state, notes, failure }: PlannedSite,
	live: Published | undefined,
	folder: ServedFolder,
): void {
	const hasContent = folder.hasSite && live?.cursor !== null;

	if (failure && (state ? state.syncedAt < (live?.syncedAt ?? 0) : hasContent)) {
		throw failure;
	}

	if (
		!live?.cursor ||
		!state ||
		notes.isRemovalConfirmed ||
		isSameDatabase(live.cursor, state.cursor)
	) {
		return;
	}

	const kept = [...content.entries.values()].filter(({ path }) => folder.files.has(pageFile(path)));

	refuseWipe({ before: live.items, lost: live.items - kept.length, after: content.entries.size });
}

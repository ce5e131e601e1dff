import type { Snapshot } from '../../store/snapshot.ts';
import type { ArchiveSeo } from '../../wordpress/schema.ts';
import type { ListingSeo } from '../content.ts';
import { Links } from '../links/links.ts';
import { prepareSeo } from '../seo.ts';
import { isStillValid, type WithLookups, recordLookups, type Resources } from './lookups.ts';

/** The prepared SEO values of the home page and archives. */
export interface PreparedListings {
	byPath: ReadonlyMap<string, ListingSeo>;
	/** The look-ups that were made for each archive. */
	recorded: ReadonlyMap<ArchiveSeo, WithLookups<ListingSeo>>;
}

/**
 * Keeps the SEO values of archives prepared. A site may have thousands of tags, so an edit prepares
 * only the values that have changed, or whose look-ups have.
 */
export class ListingSeoCache {
	#last?: { listings: PreparedListings; inputs: unknown[]; settingsDigest: string };

	/** Brings the values up to a snapshot. The result is the same object until something changes. */
	async update(
		{ archives }: Snapshot,
		resources: Resources,
		settingsDigest: string,
		fresh: boolean,
	): Promise<PreparedListings> {
		const last = !fresh && this.#last?.settingsDigest === settingsDigest ? this.#last : undefined;
		const inputs = [archives, resources.linkIndex, resources.mediaCache.changeCount];

		if (last?.inputs.every((input, at) => input === inputs[at])) {
			return last.listings;
		}

		const recorded = new Map<ArchiveSeo, WithLookups<ListingSeo>>();
		const byPath = new Map<string, ListingSeo>();
		let isSame = last?.listings.recorded.size === archives.size;

		// The order is fixed, so that the same archive wins on every machine if two have one path.
		for (const [, archive] of [...archives].sort(([a], [b]) => (a < b ? -1 : 1))) {
			let seo = last?.listings.recorded.get(archive);

			if (!seo || !isStillValid(seo, resources)) {
				isSame = false;
				seo = await recordLookups(resources, (context) =>
					prepareSeo(archive.seo, new Links(context, archive.path), context),
				);
			}

			recorded.set(archive, seo);
			byPath.set(archive.path, { ...seo.result, switchedOff: archive.switchedOff });
		}

		const listings = last && isSame ? last.listings : { byPath, recorded };

		this.#last = { listings, inputs, settingsDigest };
		return listings;
	}
}

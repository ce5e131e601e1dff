import type { Entry } from '../../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../../urls/encoding.ts';
import { formatDate, formatEvent } from '../locale.ts';
import type { DateLabel } from '../page.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import type { SharedPageData } from './shared-page-data.ts';

/** Gives an item's title as plain text, or "Untitled". */
export function titleOf(entry: Entry, { site }: SharedPageData): string {
	return entry.titleText.trim() || site.words.untitled;
}

/** Tells whether an item shows a date, an author and neighbours, as a post does. */
export function isDated(entry: Entry, shared: SharedPageData): boolean {
	return !shared.undatedTypes.includes(entry.type);
}

/** Gives the date that an item shows, or `null` for a type that shows none. An event shows its own. */
export function dateOf(entry: Entry, shared: SharedPageData): DateLabel | null {
	if (entry.event) {
		const iso = entry.event.start.replace(' ', 'T').slice(0, entry.event.isAllDay ? 10 : 16);

		return { iso, label: formatEvent(entry.event, shared.site.language) };
	}

	if (!isDated(entry, shared)) {
		return null;
	}

	return { iso: entry.published, label: formatDate(entry.date.slice(0, 10), shared.site.language) };
}

/** Gives an item's canonical URL: the one that an SEO plugin names, or else the item's URL. */
export function canonicalOf(entry: Entry, address: SiteAddress): string {
	if (!entry.seo.canonical) {
		return urlOf(entry.path, address);
	}

	return absolute(entry.seo.canonical, address);
}

/**
 * Tells whether search engines should skip an item. A protected item is skipped because its page
 * holds only a notice.
 */
export function isNoindex(entry: PlacedEntry): boolean {
	return entry.seo.noindex || entry.protected;
}

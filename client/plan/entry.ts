import type { Entry } from '../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../urls/encoding.ts';
import type { Frame } from './frame.ts';
import { formatDate } from './locale.ts';
import type { DateLabel } from './page.ts';

export function titleOf(entry: Entry): string {
	return entry.titleText.trim() || 'Untitled';
}

export function isDated(entry: Entry, frame: Frame): boolean {
	return !frame.undatedTypes.includes(entry.type);
}

export function dateOf(entry: Entry, frame: Frame): DateLabel | null {
	if (!isDated(entry, frame)) {
		return null;
	}

	return { iso: entry.published, label: formatDate(entry.date.slice(0, 10), frame.site.language) };
}

export function canonicalOf(entry: Entry, address: SiteAddress): string {
	return entry.seo.canonical ? absolute(entry.seo.canonical, address) : urlOf(entry.path, address);
}

/** A protected item's page holds only a notice, which is no use to a search engine. */
export function isNoindex(entry: Entry): boolean {
	return entry.seo.noindex || entry.protected;
}

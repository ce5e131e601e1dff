import type { Entry } from '../prepare/content.ts';
import { absolute, urlOf, type SiteAddress } from '../urls/encoding.ts';
import { formatDate } from './locale.ts';
import type { DateLabel } from './page.ts';
import type { SharedPageData } from './shared-page-data.ts';

export function titleOf(entry: Entry): string {
	return entry.titleText.trim() || 'Untitled';
}

export function isDated(entry: Entry, shared: SharedPageData): boolean {
	return !shared.undatedTypes.includes(entry.type);
}

export function dateOf(entry: Entry, shared: SharedPageData): DateLabel | null {
	if (!isDated(entry, shared)) {
		return null;
	}

	return { iso: entry.published, label: formatDate(entry.date.slice(0, 10), shared.site.language) };
}

export function canonicalOf(entry: Entry, address: SiteAddress): string {
	if (!entry.seo.canonical) {
		return urlOf(entry.path, address);
	}

	return absolute(entry.seo.canonical, address);
}

/** A protected item's page holds only a notice, which is no use to a search engine. */
export function isNoindex(entry: Entry): boolean {
	return entry.seo.noindex || entry.protected;
}

import type { Body, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import type { Item } from '../wordpress/schema.ts';
import { spell } from '../urls/paths.ts';
import { titleOf } from './entry.ts';
import { unlistedHead } from './head.ts';
import { itemPage } from './item-page.ts';
import type { Page, TermLink, PreviewErrorPage } from './page.ts';
import type { SharedPageData } from './shared-page-data.ts';

interface Draft {
	entry: Entry;
	body: Body;
	/**
	 * The terms as WordPress sent them with the draft. The site lacks a term that no public item has
	 * yet.
	 */
	terms: Item['terms'];
}

/**
 * Makes the page that a draft would have if it were published now, without links to its parent and
 * neighbours.
 */
export function previewPage({ entry, body, terms }: Draft, shared: SharedPageData): Page {
	const links = (taxonomy: string): TermLink[] =>
		(terms[taxonomy] ?? []).map(({ id, name, path }) => ({
			id,
			label: name,
			href: hrefOf(spell(path, shared.archivesHaveSlash, 'ignore'), shared),
		}));

	return {
		...itemPage(entry, body, { terms: links }, shared),
		head: unlistedHead(`Preview: ${titleOf(entry)}`, shared),
		preview: true,
	};
}

/** Makes the page that says why a preview link shows no preview. */
export function previewErrorPage(
	reason: PreviewErrorPage['reason'],
	shared: SharedPageData,
	fault?: string,
): Page {
	const head = unlistedHead('Preview not available', shared);

	return {
		view: 'previewError',
		site: shared.site,
		head,
		href: null,
		categories: [],
		reason,
		...(fault && { fault }),
	};
}

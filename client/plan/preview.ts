import type { Body, Content, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import type { Item } from '../wordpress/schema.ts';
import { titleOf } from './entry.ts';
import { unlistedHead } from './head.ts';
import { itemPage } from './item-page.ts';
import type { Link, Page, PreviewErrorPage } from './page.ts';
import type { PlanOptions } from './route.ts';
import { sharedPageDataOf, type SharedPageData } from './shared-page-data.ts';
import { structureOf } from './structure.ts';

interface Draft {
	entry: Entry;
	body: Body;
	/** The item's own, since a draft may be the first to have a term. */
	terms: Item['terms'];
}

export function sharedDataForPreviews(content: Content, options: PlanOptions): SharedPageData {
	return sharedPageDataOf(content.site, structureOf(content, options.search), options);
}

/** The item as it would look if it were published now, less its links to other items. */
export function previewPage({ entry, body, terms }: Draft, shared: SharedPageData): Page {
	const links = (taxonomy: string): Link[] =>
		(terms[taxonomy] ?? []).map(({ name, path }) => ({ label: name, href: hrefOf(path, shared) }));

	return {
		...itemPage(entry, body, { terms: links }, shared),
		head: unlistedHead(`Preview: ${titleOf(entry)}`, shared),
		preview: true,
	};
}

export function previewErrorPage(reason: PreviewErrorPage['reason'], shared: SharedPageData): Page {
	const head = unlistedHead('Preview not available', shared);

	return { view: 'previewError', site: shared.site, head, href: null, categories: [], reason };
}

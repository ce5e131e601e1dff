import type { Body, Content, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import type { Item } from '../wordpress/schema.ts';
import { titleOf } from './entry.ts';
import { frameOf, type Frame } from './frame.ts';
import { unlistedHead } from './head.ts';
import { itemPage } from './item-page.ts';
import { outline } from './outline.ts';
import type { Link, Page, PreviewErrorPage } from './page.ts';
import type { PlanOptions } from './route.ts';

/** All that a preview needs of the published site, as plain JSON. */
export type PreviewFrame = Frame;

interface Draft {
	entry: Entry;
	body: Body;
	/** The item's own, since a draft may be the first to have a term. */
	terms: Item['terms'];
}

export function previewFrame(content: Content, options: PlanOptions): PreviewFrame {
	return frameOf(content.site, outline(content, options.search), options);
}

/** The item as it would look if it were published now, less its links to other items. */
export function previewPage({ entry, body, terms }: Draft, frame: PreviewFrame): Page {
	const links = (taxonomy: string): Link[] =>
		(terms[taxonomy] ?? []).map(({ name, path }) => ({ label: name, href: hrefOf(path, frame) }));

	return {
		...itemPage(entry, body, { terms: links }, frame),
		head: unlistedHead(`Preview: ${titleOf(entry)}`, frame),
		preview: true,
	};
}

export function previewErrorPage(reason: PreviewErrorPage['reason'], frame: PreviewFrame): Page {
	const head = unlistedHead('Preview not available', frame);

	return { view: 'previewError', site: frame.site, head, href: null, categories: [], reason };
}

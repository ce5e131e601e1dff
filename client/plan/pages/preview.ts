import type { Body, Entry, StoredBody } from '../../prepare/content.ts';
import { hrefOf } from '../../urls/encoding.ts';
import type { Item } from '../../wordpress/schema.ts';
import { spell } from '../../urls/paths.ts';
import { translator } from '../../words/translator.ts';
import { commentsOf } from './comments.ts';
import { titleOf } from './entry.ts';
import { unlistedHead } from './head.ts';
import { itemPage } from './item-page.ts';
import type { Page, TermLink, PreviewErrorPage } from '../page.ts';
import { sharedIn, type SharedPageData } from './shared-page-data.ts';
import { withTranslations } from './translations.ts';

interface Draft {
	entry: Entry;
	body: Body;
	comments?: StoredBody['comments'];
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
export function previewPage({ entry, body, comments, terms }: Draft, site: SharedPageData): Page {
	const shared = sharedIn(site, entry.language);
	const links = (taxonomy: string): TermLink[] =>
		(terms[taxonomy] ?? []).map(({ id, name, path }) => ({
			id,
			label: name,
			href: hrefOf(spell(path, shared.archivesHaveSlash, 'ignore'), shared),
		}));

	const page = {
		...itemPage(entry, body, { terms: links }, shared),
		head: unlistedHead(
			translator(shared.site)('previewOf', { title: titleOf(entry, shared) }),
			shared,
		),
		comments: commentsOf(entry, comments, undefined, shared),
		preview: true,
	};

	return withTranslations(page, [], shared);
}

/** Makes the page that says why a preview link shows no preview. */
export function previewErrorPage(
	reason: PreviewErrorPage['reason'],
	shared: SharedPageData,
	fault?: string,
): Page {
	const head = unlistedHead(shared.site.words.noPreview, shared);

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

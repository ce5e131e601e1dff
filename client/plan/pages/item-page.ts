import type { Body, Entry } from '../../prepare/content.ts';
import { hrefOf } from '../../urls/encoding.ts';
import { dateOf, isDated, titleOf } from './entry.ts';
import { itemHead } from './head.ts';
import type { ItemPage, Link, TermGroup, TermLink } from '../page.ts';
import type { SharedPageData } from './shared-page-data.ts';

/** The terms and the other items that an item's page links to. */
interface Relations {
	terms: (taxonomy: string) => TermLink[];
	parent?: Entry | undefined;
	previous?: Entry | undefined;
	next?: Entry | undefined;
}

/** Groups an item's terms by taxonomy, and leaves out the taxonomies in which it has none. */
export function termGroups(termsIn: Relations['terms'], shared: SharedPageData): TermGroup[] {
	return shared.taxonomies
		.map(({ name, label }) => ({ taxonomy: name, label, terms: termsIn(name) }))
		.filter(({ terms }) => terms.length > 0);
}

/** Makes the data of an item's page, for the live site and for previews. */
export function itemPage(
	entry: Entry,
	body: Body,
	relations: Relations,
	shared: SharedPageData,
): ItemPage {
	const dated = isDated(entry, shared);
	// A full-width page is laid out by its builder from the top, so nothing goes above its content.
	const hasHeader = entry.protected || !body.fullWidth;
	const link = (other: Entry | undefined): Link | null =>
		other ? { label: titleOf(other, shared), href: hrefOf(other.path, shared) } : null;

	return {
		view: 'item',
		site: shared.site,
		head: itemHead(entry, body, shared),
		href: hrefOf(entry.path, shared),
		categories: entry.type === 'post' ? shared.categories : [],
		id: entry.id,
		type: entry.type,
		titleHtml: entry.titleText.trim() ? entry.title : titleOf(entry, shared),
		date: hasHeader ? dateOf(entry, shared) : null,
		author: (dated && hasHeader && entry.author?.name) || null,
		image: entry.protected || entry.source || !hasHeader ? null : entry.image,
		body: entry.protected ? null : body,
		terms: termGroups(relations.terms, shared),
		parent: link(relations.parent),
		previous: dated ? link(relations.previous) : null,
		next: dated ? link(relations.next) : null,
		preview: false,
	};
}

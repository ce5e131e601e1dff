import type { Body, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import { dateOf, isDated, titleOf } from './entry.ts';
import type { Frame } from './frame.ts';
import { itemHead } from './head.ts';
import type { ItemPage, Link } from './page.ts';

/** What an item's page shows of the rest of the site. */
interface Relations {
	terms: (taxonomy: string) => Link[];
	parent?: Entry | undefined;
	previous?: Entry | undefined;
	next?: Entry | undefined;
}

export function itemPage(entry: Entry, body: Body, relations: Relations, frame: Frame): ItemPage {
	const dated = isDated(entry, frame);
	const link = (other: Entry | undefined): Link | null =>
		other ? { label: titleOf(other), href: hrefOf(other.path, frame) } : null;

	return {
		view: 'item',
		site: frame.site,
		head: itemHead(entry, frame),
		href: hrefOf(entry.path, frame),
		categories: entry.type === 'post' ? frame.categories : [],
		id: entry.id,
		type: entry.type,
		titleHtml: entry.titleText.trim() ? entry.title : titleOf(entry),
		date: dateOf(entry, frame),
		author: (dated && entry.author?.name) || null,
		image: entry.protected ? null : entry.image,
		body: entry.protected ? null : body,
		terms: frame.taxonomies
			.map(({ name, label }) => ({ taxonomy: name, label, terms: relations.terms(name) }))
			.filter(({ terms }) => terms.length > 0),
		parent: link(relations.parent),
		previous: dated ? link(relations.previous) : null,
		next: dated ? link(relations.next) : null,
		preview: false,
	};
}

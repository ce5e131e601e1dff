import { dateArchivePath } from '../../urls/paths.ts';
import {
	authorArchive,
	dateArchive,
	NONE,
	ONLY_IN_WORDPRESS,
	pageAt,
	SITEMAP,
} from './destination.ts';
import type { Destination } from './destination.ts';
import { feedOf } from './feeds.ts';
import { plainSlug } from './link-index.ts';
import type { Ask } from './link-index.ts';

/**
 * The query variables that only qualify another variable, or ask for a view that a static page does
 * not have.
 */
const QUALIFIERS = new Set(
	`post_type paged page cpage replytocom monthnum day w term embed sitemap-subtype lang
	preview preview_id preview_nonce _thumbnail_id`.split(/\s+/),
);

/**
 * Maps each query variable that names some content to a function that finds the content. An earlier
 * variable wins.
 */
const SELECTORS: Record<string, (value: string, query: URLSearchParams, ask: Ask) => Destination> =
	{
		rest_route: () => NONE,
		feed: (format, query, ask) => {
			const rest = new URLSearchParams([...query].filter(([name]) => name !== 'feed'));

			return feedOf(byQuery(rest, ask), format, ask);
		},
		sitemap: () => SITEMAP,
		s: (words) => ({ kind: 'search', words }),
		attachment_id: () => ONLY_IN_WORDPRESS,
		attachment: () => ONLY_IN_WORDPRESS,
		p: (id, _, ask) => pageAt(ask(`id:${parseInt(id)}`)),
		page_id: (id, _, ask) => pageAt(ask(`id:${parseInt(id)}`)),
		pagename: (path, _, ask) => pageAt(ask(`/${path}/`) ?? ask(`item:page:${lastSlug(path)}`)),
		name: (slug, query, ask) =>
			pageAt(ask(`item:${query.get('post_type') ?? 'post'}:${lastSlug(slug)}`)),
		cat: (id, _, ask) => pageAt(ask(`term:category:#${parseInt(id)}`)),
		category_name: (slug, _, ask) => pageAt(ask(`term:category:${lastSlug(slug)}`)),
		tag_id: (id, _, ask) => pageAt(ask(`term:post_tag:#${parseInt(id)}`)),
		tag: (slug, _, ask) => pageAt(ask(`term:post_tag:${lastSlug(slug)}`)),
		taxonomy: (name, query, ask) =>
			pageAt(ask(`term:${name}:${lastSlug(query.get('term') ?? '')}`)),
		author: (id, _, ask) => author(id, ask),
		author_name: (slug, _, ask) => author(lastSlug(slug), ask),
		m: (digits, _, ask) => date(/^(\d{4})(\d\d)?(\d\d)?/.exec(digits)?.slice(1) ?? [], ask),
		year: (year, query, ask) => date([year, query.get('monthnum'), query.get('day')], ask),
	};

/**
 * Finds the destination of a query on WordPress's home page, or gives `null` if the query names no
 * content.
 */
export function byQuery(query: URLSearchParams, ask: Ask): Destination | null {
	for (const [name, select] of Object.entries(SELECTORS)) {
		const value = query.get(name);

		if (value || (value === '' && name === 's')) {
			return select(value, query, ask);
		}
	}

	for (const [name, value] of query) {
		const kind = name && ask(`var:${name}`);

		if (kind) {
			return pageAt(ask(`${kind}:${lastSlug(value)}`));
		}
	}

	const type = query.get('post_type') ?? (query.has('paged') ? 'post' : null);

	return type ? pageAt(ask(`archive:${type}`)) : null;
}

/**
 * Gives the part of a query that the link keeps, such as a campaign's tags, as written. With
 * `wasResolved`, WordPress's variables are dropped.
 */
export function foreignQuery(search: string, wasResolved: boolean, ask: Ask): string {
	const pairs = search
		.slice(1)
		.split('&')
		.filter((pair) => {
			const [name = ''] = pair.split('=');
			const isSelector = (): boolean => Object.hasOwn(SELECTORS, name) || !!ask(`var:${name}`);

			return name && !(wasResolved && (QUALIFIERS.has(name) || isSelector()));
		});

	return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

function lastSlug(path: string): string {
	return plainSlug(path.split('/').findLast(Boolean) ?? '');
}

function author(key: string, ask: Ask): Destination {
	const path = ask(`author:${key}`);
	const slug = path && ask(`author-at:${path}`);

	return path && slug ? authorArchive(path, slug) : NONE;
}

function date(values: (string | null | undefined)[], ask: Ask): Destination {
	const parts = values.flatMap((value) => (value ? [value.padStart(2, '0')] : []));

	if (!/^\d{4}(?:-\d\d){0,2}$/.test(parts.join('-'))) {
		return NONE;
	}

	return dateArchive(parts, dateArchivePath(parts, ask('dates:')));
}

import type { Body, Entry, ListingSeo } from '../../prepare/content.ts';
import { decodePath, hrefOf } from '../../urls/encoding.ts';
import { spell, type TrailingSlash } from '../../urls/paths.ts';
import { itemHead, ownHead, withSeo } from '../pages/head.ts';
import type { OwnPage } from '../page.ts';
import type { OwnPageDetails } from './questions.ts';
import type { SharedPageData } from '../pages/shared-page-data.ts';

/** What WordPress has at an own page's path. */
export interface Replaced {
	item?: { entry: Entry; body: Body };
	seo?: ListingSeo;
}

const ERROR_PAGE = /^\/(?:404|500)\/$/;

/** Gives an own page's path on the site. In a build, `Astro.url` may name the page's file instead. */
export function ownPath(pathname: string, base: string, trailingSlash?: TrailingSlash): string {
	const path = decodePath(pathname.slice(base.length)).replace(/(?:\/index)?\.html$/, '');

	return spell(path, true, trailingSlash);
}

/** Makes the data of an own page. An SEO plugin's values win over the page's, and those over the item's. */
export function ownPage(
	path: string,
	details: OwnPageDetails,
	{ item, seo }: Replaced,
	shared: SharedPageData,
): OwnPage {
	const isError = ERROR_PAGE.test(path);
	const base = item ? itemHead(item.entry, item.body, shared) : undefined;
	const head = withSeo(
		ownHead(path, details, base, shared),
		item ? { ...item.entry.seo, jsonLd: item.body.jsonLd } : seo,
		shared,
	);

	return {
		view: 'own',
		site: shared.site,
		head: isError ? { ...head, canonical: null, noindex: true, jsonLd: null } : head,
		href: isError ? null : hrefOf(path, shared),
		categories: [],
		body: item?.body ?? null,
	};
}

// The entry point through which views, components and own pages read the site. Pages are bundled for
// any host, so this module must not need Node.

import type { AstroGlobal } from 'astro';
import { ask, languageOfPage } from './astro/bridge.ts';
import type { FullItem, ItemCard, OwnPage, SiteDetails } from './plan/page.ts';
import { type ItemsQuery, selectionOf } from './plan/catalog/query.ts';
import type { OwnPageDetails } from './plan/catalog/questions.ts';
import type { Body } from './prepare/content.ts';

export type { ItemsQuery };

/** What an own page says of itself. */
export interface PageOptions extends OwnPageDetails {
	/** Content that the page shows, so that the layout loads its stylesheets. */
	body?: Body<unknown> | null;
}

/** Gives the site's name, menus and fields, in the language of the page. */
export async function getSite(): Promise<SiteDetails> {
	return ask({ of: 'site', language: await languageOfPage() });
}

/** Gives one item with its content, or `undefined` if the public site has no such item. */
export async function getItem(id: number): Promise<FullItem | undefined> {
	if (!Number.isSafeInteger(Number(id))) {
		throw new TypeError(`getItem() needs the ID of a post, and was given ${JSON.stringify(id)}.`);
	}

	return ask({ of: 'item', id: Number(id), language: await languageOfPage() });
}

/**
 * Lists items as cards. With no query, it lists all posts in the language of the page, newest first.
 *
 * @example
 * const related = await getItems({ terms: page.terms, exclude: page.id, limit: 3 });
 */
export async function getItems<Type extends string = 'post'>(
	query: ItemsQuery<Type> = {},
): Promise<(Type extends string ? ItemCard<Type> : never)[]> {
	return (await ask({ of: 'items', ...selectionOf(query, await languageOfPage()) })) as never;
}

/**
 * Gives the `page` that the layout needs, for a page in `src/pages/`, and lists that page in the sitemap.
 *
 * @example
 * const page = await getPage(Astro, { title: 'Contact' });
 */
export async function getPage(
	{ url }: Pick<AstroGlobal, 'url'>,
	{ title, description, image, noindex, body }: PageOptions = {},
): Promise<OwnPage> {
	if (!(url instanceof URL)) {
		throw new TypeError("getPage() needs Astro first: getPage(Astro, { title: 'Contact' }).");
	}

	const page = await ask({
		of: 'ownPage',
		pathname: url.pathname,
		title,
		description,
		image,
		noindex,
	});

	return body === undefined ? page : { ...page, body: body as Body | null };
}

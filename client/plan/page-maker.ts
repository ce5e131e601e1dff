import type { Body, Content, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import { feedPath, PATHS } from '../urls/paths.ts';
import { byTitle, categoryTree, linkTo } from './categories.ts';
import { itemHead, listingHead, unlistedHead, withSeo } from './head.ts';
import { itemPage } from './item-page.ts';
import type { Items } from './items.ts';
import { lazy, oncePer } from './lazy.ts';
import type { Card, Head, Link, Page } from './page.ts';
import { pagination } from './pagination.ts';
import type { SharedPageData } from './shared-page-data.ts';
import type { Listing, NumberedPath, SiteStructure } from './structure.ts';

/**
 * Gives an item's body. Bodies are large and compressed, so a digest is computed with a reader that
 * gives placeholders.
 */
export type ReadBody = (entry: Entry) => Body;

/** Makes the data of each page of one plan, on demand. */
export class PageMaker {
	readonly #content: Content;
	readonly #structure: SiteStructure;
	readonly #shared: SharedPageData;
	readonly #items: Items;

	constructor(content: Content, structure: SiteStructure, items: Items) {
		this.#content = content;
		this.#structure = structure;
		this.#shared = items.source.shared;
		this.#items = items;
	}

	home(): Page {
		const shared = this.#shared;

		return {
			view: 'home',
			site: shared.site,
			head: withSeo(
				listingHead(shared.site.name, '', PATHS.home, shared),
				this.#structure.homeSeo,
				shared,
			),
			href: shared.site.homeHref,
			categories: [],
			cards: this.#cards(this.#structure.index, 1),
		};
	}

	item(entry: Entry, previous: Entry | undefined, next: Entry | undefined, read: ReadBody): Page {
		const parent = entry.parent === null ? undefined : this.#content.entries.get(entry.parent);
		const terms = (taxonomy: string): Link[] => this.#items.termsOf(entry, taxonomy);
		const body = this.#items.withFields(entry, read(entry));

		return itemPage(entry, body, { terms, parent, previous, next }, this.#shared);
	}

	listing(listing: Listing, numbered: NumberedPath, position: number, read: ReadBody): Page {
		const shared = this.#shared;
		const first = numbered.number === 1;
		const introduction = first ? listing.introduction : undefined;
		const body = introduction && this.#items.withFields(introduction, read(introduction));

		return {
			view: 'listing',
			site: shared.site,
			head: body
				? this.#introductionHead(listing, introduction, body)
				: this.#listingHead(listing, numbered),
			href: hrefOf(listing.start, shared),
			categories: listing.inBlog ? shared.categories : [],
			kind: listing.kind,
			label: listing.label,
			title: listing.title,
			description: listing.description,
			introduction: body && !introduction.protected ? body : null,
			feedHref: listing.hasFeed ? hrefOf(feedPath(listing.path), shared) : null,
			children: this.#childrenOf(listing),
			cards: this.#cards(listing, numbered.number),
			pagination: pagination(listing.paths, position, shared),
		};
	}

	categories(path: string): Page {
		const shared = this.#shared;

		return {
			view: 'categories',
			site: shared.site,
			head: listingHead('Categories', '', path, shared),
			href: hrefOf(path, shared),
			categories: shared.categories,
			tree: categoryTree(this.#structure, shared.site.language, shared),
		};
	}

	search(): Page {
		const shared = this.#shared;

		return {
			view: 'search',
			site: shared.site,
			head: unlistedHead('Search', shared),
			href: shared.site.searchHref,
			categories: [],
			pagefindHref: hrefOf(`${PATHS.searchIndex}pagefind.js`, shared),
		};
	}

	notFound(): Page {
		const head = unlistedHead('Page not found', this.#shared);

		return { view: 'notFound', site: this.#shared.site, head, href: null, categories: [] };
	}

	#introductionHead({ kind }: Listing, introduction: Entry, body: Body): Head {
		const head = itemHead(introduction, body, this.#shared);

		return kind === 'index' && this.#structure.homeSeo?.noindex ? { ...head, noindex: true } : head;
	}

	#listingHead(listing: Listing, { number, path }: NumberedPath): Head {
		const shared = this.#shared;
		const seo = listing.seo ?? listing.introduction?.seo;
		const numbered = (title: string): string =>
			number === 1 ? title : `${title} – Page ${number}`;
		const head = {
			...listingHead(
				numbered(listing.title),
				seo?.description || listing.description,
				path,
				shared,
			),
			noindex: listing.noindex,
		};

		if (!seo || path === listing.path) {
			return withSeo(head, seo, shared);
		}

		// The plugin's canonical URL and JSON-LD describe the page at the listing's own path.
		const title = seo.title && numbered(seo.title);

		return withSeo(head, { ...seo, title, canonical: null, jsonLd: undefined }, shared);
	}

	#cards({ entries }: Listing, number: number): Card[] {
		const perPage = this.#content.site.postsPerPage;

		return entries.slice((number - 1) * perPage, number * perPage).map(this.#items.card);
	}

	readonly #byParent = lazy(() =>
		Map.groupBy(this.#structure.listings, ({ term }) => term?.parent),
	);

	readonly #childrenOf = oncePer(({ term }: Listing): Link[] => {
		const children = term && this.#byParent().get(term.id);

		if (!children) {
			return [];
		}

		return byTitle(children, this.#shared.site.language).map((child) =>
			linkTo(child, this.#shared),
		);
	});
}

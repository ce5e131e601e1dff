import type { Body, Entry, StoredBody } from '../../prepare/content.ts';
import { hrefOf } from '../../urls/encoding.ts';
import { feedPath, PATHS } from '../../urls/paths.ts';
import { translator } from '../../words/translator.ts';
import { byTitle, categoryTree, linkTo } from './categories.ts';
import { type CommentPage, commentsOf } from './comments.ts';
import { itemHead, listingHead, unlistedHead, withSeo } from './head.ts';
import { itemPage } from './item-page.ts';
import type { Items } from '../catalog/items.ts';
import type { LanguageStructure } from '../structure/language-structure.ts';
import { lazy, oncePer } from '../lazy.ts';
import type { Listing, NumberedPath } from '../structure/listings.ts';
import type { Card, Head, Link, Page } from '../page.ts';
import { pagination } from './pagination.ts';
import type { PlacedEntry } from '../structure/placed-entry.ts';
import type { SharedPageData } from './shared-page-data.ts';
import type { SiteStructure } from '../structure/structure.ts';
import {
	fixedPages,
	homePages,
	translationsOf,
	translationsOfListing,
	withTranslations,
} from './translations.ts';
import type { Versions } from '../versions.ts';

/**
 * Gives an item's body. Bodies are large and compressed, so a digest is computed with a reader that
 * gives placeholders.
 */
export type ReadBody = (entry: Entry) => StoredBody;

/** The items before and after an item, and the page of its comments that is shown. */
export interface ItemPlace {
	previous?: PlacedEntry | undefined;
	next?: PlacedEntry | undefined;
	comments?: CommentPage | undefined;
}

/** Makes the data of each page of one language, on demand. */
export class PageMaker {
	readonly #versions: Versions;
	readonly #site: SiteStructure;
	readonly #structure: LanguageStructure;
	readonly #shared: SharedPageData;
	readonly #items: Items;

	constructor(versions: Versions, site: SiteStructure, structure: LanguageStructure, items: Items) {
		this.#versions = versions;
		this.#site = site;
		this.#structure = structure;
		this.#items = items.in(structure.language.slug);
		this.#shared = this.#items.source.shared;
	}

	home(): Page {
		const shared = this.#shared;
		const head = listingHead(shared.site.name, '', shared.homePath, shared);
		const page: Page = {
			view: 'home',
			site: shared.site,
			head: withSeo(head, this.#structure.homeSeo, shared),
			href: shared.site.homeHref,
			categories: [],
			cards: this.#cards(this.#structure.index, 1),
		};

		return withTranslations(page, homePages(shared), shared);
	}

	item(placed: PlacedEntry, { previous, next, comments }: ItemPlace, read: ReadBody): Page {
		const { of, find } = this.#versions;
		const entry = of(placed);
		const shared = this.#shared;
		const items = this.#items;
		const parent = entry.parent === null ? undefined : find(entry.parent);
		const terms = (taxonomy: string): Link[] => items.termsOf(entry, taxonomy);
		const stored = read(entry);
		const page = itemPage(
			entry,
			items.withFields(entry, stored),
			{ terms, parent, previous: previous && of(previous), next: next && of(next) },
			shared,
		);

		page.comments = commentsOf(entry, stored.comments, comments, shared);

		const translations = translationsOf(entry, items.source.entry, shared);

		return withTranslations(page, translations, shared, !page.comments?.isLaterPage);
	}

	listing(listing: Listing, numbered: NumberedPath, position: number, read: ReadBody): Page {
		const shared = this.#shared;
		const first = numbered.number === 1;
		const introduction = first ? listing.introduction : undefined;
		const body = introduction && this.#items.withFields(introduction, read(introduction));

		const page: Page = {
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

		return withTranslations(
			page,
			translationsOfListing(listing, this.#site),
			shared,
			position === 0,
		);
	}

	categories(path: string): Page {
		const shared = this.#shared;

		const page: Page = {
			view: 'categories',
			site: shared.site,
			head: listingHead(shared.site.words.categories, '', path, shared),
			href: hrefOf(path, shared),
			categories: shared.categories,
			tree: categoryTree(this.#structure, shared),
		};

		return withTranslations(page, fixedPages('categoriesPath', this.#site), shared);
	}

	search(): Page {
		const shared = this.#shared;
		const page: Page = {
			view: 'search',
			site: shared.site,
			head: unlistedHead(shared.site.words.search, shared),
			href: shared.site.searchHref,
			categories: [],
			pagefindHref: hrefOf(PATHS.searchModule, shared),
		};

		return withTranslations(page, fixedPages('searchPath', this.#site), shared);
	}

	notFound(): Page {
		const shared = this.#shared;
		const head = unlistedHead(shared.site.words.notFound, shared);

		return withTranslations(
			{ view: 'notFound', site: shared.site, head, href: null, categories: [] },
			[],
			shared,
		);
	}

	#introductionHead({ kind }: Listing, introduction: Entry, body: Body): Head {
		const head = itemHead(introduction, body, this.#shared);

		return kind === 'index' && this.#structure.homeSeo?.noindex ? { ...head, noindex: true } : head;
	}

	#listingHead(listing: Listing, { number, path }: NumberedPath): Head {
		const shared = this.#shared;
		const seo = listing.seo ?? listing.introduction?.seo;
		const numbered = (title: string): string =>
			number === 1 ? title : `${title} – ${translator(shared.site)('page', { number })}`;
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
		const perPage = this.#versions.content.site.postsPerPage;

		return entries
			.slice((number - 1) * perPage, number * perPage)
			.map(this.#versions.of)
			.map(this.#items.card);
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

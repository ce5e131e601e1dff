import type { Body, Content, Entry } from '../prepare/content.ts';
import { hrefOf } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { byTitle, categoryTree, linkTo } from './categories.ts';
import { dateOf, titleOf } from './entry.ts';
import type { Frame } from './frame.ts';
import { itemHead, listingHead, unlistedHead } from './head.ts';
import { itemPage } from './item-page.ts';
import { lazy, oncePer } from './lazy.ts';
import type { Listing, ListingPlace, Outline } from './outline.ts';
import type { Card, Head, Link, Page } from './page.ts';
import { pagination } from './pagination.ts';

/** Gives an item's body. Bodies are large and on disk, so a digest passes a stand-in. */
export type ReadBody = (entry: Entry) => Body;

/** Makes the data of each page of one plan, on demand. */
export class PageMaker {
	readonly #content: Content;
	readonly #outline: Outline;
	readonly #frame: Frame;

	constructor(content: Content, outline: Outline, frame: Frame) {
		this.#content = content;
		this.#outline = outline;
		this.#frame = frame;
	}

	home(): Page {
		const frame = this.#frame;

		return {
			view: 'home',
			site: frame.site,
			head: listingHead(frame.site.name, '', PATHS.home, frame),
			href: frame.site.homeHref,
			categories: [],
			cards: this.#cards(this.#outline.index, 1),
		};
	}

	item(entry: Entry, previous: Entry | undefined, next: Entry | undefined, read: ReadBody): Page {
		const parent = entry.parent === null ? undefined : this.#content.entries.get(entry.parent);
		const terms = (taxonomy: string): Link[] => this.termsOf(entry, taxonomy);

		return itemPage(entry, read(entry), { terms, parent, previous, next }, this.#frame);
	}

	listing(listing: Listing, place: ListingPlace, position: number, read: ReadBody): Page {
		const frame = this.#frame;
		const first = place.number === 1;
		const introduction = listing.kind === 'index' && first ? this.#outline.introduction : undefined;

		return {
			view: 'listing',
			site: frame.site,
			head: introduction ? itemHead(introduction, frame) : this.#listingHead(listing, place),
			href: hrefOf(listing.start, frame),
			categories: listing.inBlog ? frame.categories : [],
			kind: listing.kind,
			label: listing.label,
			title: listing.title,
			description: listing.description,
			introduction: introduction && !introduction.protected ? read(introduction) : null,
			children: this.#childrenOf(listing),
			cards: this.#cards(listing, place.number),
			pagination: pagination(listing.places, position, frame),
		};
	}

	categories(path: string): Page {
		const frame = this.#frame;

		return {
			view: 'categories',
			site: frame.site,
			head: listingHead('Categories', '', path, frame),
			href: hrefOf(path, frame),
			categories: frame.categories,
			tree: categoryTree(this.#outline, frame.site.language, frame),
		};
	}

	search(): Page {
		const frame = this.#frame;

		return {
			view: 'search',
			site: frame.site,
			head: unlistedHead('Search', frame),
			href: frame.site.searchHref,
			categories: [],
			pagefindHref: hrefOf(`${PATHS.searchIndex}pagefind.js`, frame),
		};
	}

	notFound(): Page {
		const head = unlistedHead('Page not found', this.#frame);

		return { view: 'notFound', site: this.#frame.site, head, href: null, categories: [] };
	}

	#listingHead(listing: Listing, { number, path }: ListingPlace): Head {
		const title = number === 1 ? listing.title : `${listing.title} – Page ${number}`;
		const head = listingHead(title, listing.description, path, this.#frame);

		return { ...head, noindex: listing.entries.length === 0 };
	}

	#cards({ entries }: Listing, number: number): Card[] {
		const perPage = this.#content.site.postsPerPage;

		return entries.slice((number - 1) * perPage, number * perPage).map(this.#card);
	}

	readonly #card = oncePer((entry: Entry): Card => ({
		href: hrefOf(entry.path, this.#frame),
		title: titleOf(entry),
		excerpt: entry.protected ? '' : entry.excerpt,
		image: entry.protected ? null : entry.image,
		date: dateOf(entry, this.#frame),
		category: this.termsOf(entry, 'category')[0]?.label ?? null,
		sticky: entry.sticky,
		protected: entry.protected,
	}));

	termsOf(entry: Entry, taxonomy: string): Link[] {
		const links = this.#termLinks();

		return (entry.terms[taxonomy] ?? [])
			.map((id) => links.get(id))
			.filter((link) => link !== undefined);
	}

	/** A term's ID is unique across taxonomies. */
	readonly #termLinks = lazy(
		() =>
			new Map(
				this.#outline.listings.map((listing) => [listing.term?.id, linkTo(listing, this.#frame)]),
			),
	);

	readonly #byParent = lazy(() => Map.groupBy(this.#outline.listings, ({ term }) => term?.parent));

	readonly #childrenOf = oncePer(({ term }: Listing): Link[] => {
		const children = term && this.#byParent().get(term.id);

		return children
			? byTitle(children, this.#frame.site.language).map((child) => linkTo(child, this.#frame))
			: [];
	});
}

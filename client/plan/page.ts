import type { Body, Picture } from '../prepare/content.ts';

/** Every `href` in a page is ready to print: encoded, and with Astro's `base`. */
export interface Link {
	label: string;
	href: string;
}

export interface MenuLink {
	label: string;
	/** `null` for a heading that only opens a submenu. */
	href: string | null;
	newTab: boolean;
	children: MenuLink[];
}

export interface DateLabel {
	/** For a `datetime` attribute. */
	iso: string;
	/** In the site's language and time zone. */
	label: string;
}

/** What surrounds every page. */
export interface SiteDetails {
	name: string;
	tagline: string;
	language: string;
	direction: 'ltr' | 'rtl';
	icon: string | null;
	homeHref: string;
	blogHref: string;
	/** `null` when search is off. */
	searchHref: string | null;
	feeds: { atom: string; json: string };
	/** WordPress's main menu. It always holds a link to the post index. */
	menu: MenuLink[];
	/** The top level of the menu in a footer location, if there is one. */
	footerMenu: MenuLink[];
}

/** Plain text, and absolute URLs. */
export interface Head {
	title: string;
	/** The title without the site's name, for Open Graph. */
	shareTitle: string;
	description: string;
	canonical: string | null;
	noindex: boolean;
	image: Omit<Picture, 'srcset'> | null;
	article: { published: string; modified: string } | null;
	jsonLd: Record<string, unknown> | null;
}

/** An item in a list. */
export interface Card {
	href: string;
	title: string;
	excerpt: string;
	image: Picture | null;
	date: DateLabel | null;
	/** The name of its first category. */
	category: string | null;
	sticky: boolean;
	protected: boolean;
}

export interface TermGroup {
	taxonomy: string;
	label: string;
	terms: Link[];
}

export interface Pagination {
	current: number;
	previous: string | null;
	next: string | null;
	/** The first, the last and those near the current one. `null` marks a gap. */
	pages: ({ number: number; href: string } | null)[];
}

export interface CategoryLink extends Link {
	count: number;
	children: CategoryLink[];
}

interface BasePage {
	site: SiteDetails;
	head: Head;
	/** What navigation marks as current: the page itself, or the first page of its listing. */
	href: string | null;
	/** The category navigation. Empty outside the blog section. */
	categories: Link[];
}

/** The latest posts, when WordPress has no front page. */
export interface HomePage extends BasePage {
	view: 'home';
	cards: Card[];
}

/** A post, a page or an item of a custom type. */
export interface ItemPage extends BasePage {
	view: 'item';
	id: number;
	type: string;
	titleHtml: string;
	/** `null` for pages and other hierarchical types, like `author`. */
	date: DateLabel | null;
	author: string | null;
	image: Picture | null;
	/** `null` when the item has a password. */
	body: Body | null;
	terms: TermGroup[];
	parent: Link | null;
	/** The older item of the same type. */
	previous: Link | null;
	next: Link | null;
	preview: boolean;
}

/** One page of the post index or of an archive. */
export interface ListingPage extends BasePage {
	view: 'listing';
	kind: 'index' | 'term' | 'type' | 'date' | 'author';
	/** What sort of archive it is, such as `Categories`. */
	label: string | null;
	title: string;
	description: string;
	/** The body of the page that sits at the index's path. Only on the first page. */
	introduction: Body | null;
	/** The terms directly below this one. */
	children: Link[];
	cards: Card[];
	/** `null` when all fits on one page. */
	pagination: Pagination | null;
}

/** Every category, when the category navigation has no room for all. */
export interface CategoriesPage extends BasePage {
	view: 'categories';
	tree: CategoryLink[];
}

export interface SearchPage extends BasePage {
	view: 'search';
	/** Pagefind's module. */
	pagefindHref: string;
}

export interface NotFoundPage extends BasePage {
	view: 'notFound';
}

export interface PreviewErrorPage extends BasePage {
	view: 'previewError';
	reason: 'invalid' | 'expired' | 'unavailable';
}

/** All that a view is given: plain data. */
export type Page =
	HomePage | ItemPage | ListingPage | CategoriesPage | SearchPage | NotFoundPage | PreviewErrorPage;

import type { Body, Picture } from '../prepare/content.ts';
import type { Words } from '../words/words.ts';

declare global {
	// eslint-disable-next-line @typescript-eslint/no-namespace -- Astro declares `App.Locals` in the same way.
	namespace Chisel {
		/** The types of the fields that the project has declared, by post type. The integration fills it. */
		// eslint-disable-next-line @typescript-eslint/no-empty-object-type
		interface Fields {}
	}
}

/** The custom fields of a post type. */
export type FieldsOf<Type extends string> = Type extends keyof Chisel.Fields
	? Chisel.Fields[Type]
	: Record<string, unknown>;

/** A link. Every `href` in a page is ready to print: encoded, and with Astro's `base`. */
export interface Link {
	label: string;
	href: string;
}

/** A link in a menu, with the links below it. */
export interface MenuLink {
	label: string;
	/** The `href` is `null` for a heading that only opens a submenu. */
	href: string | null;
	newTab: boolean;
	/** The CSS classes that an editor has entered. */
	classes?: string[];
	children: MenuLink[];
}

/** A date, for machines and for people. */
export interface DateLabel {
	/** The date and time in ISO 8601, for a `datetime` attribute. */
	iso: string;
	/** The date in words, in the site's language and time zone. */
	label: string;
}

/** The site's name, links and menus, which every page shows. They are in the page's language. */
export interface SiteDetails {
	name: string;
	tagline: string;
	language: string;
	/** The language with a country, as Open Graph wants it: `ja_JP`. */
	locale?: string;
	/** WordPress's name for that language, such as `fr`, if the site has languages. */
	languageSlug?: string;
	direction: 'ltr' | 'rtl';
	/** The site's own words. `translator()` fills their placeholders. */
	words: Words;
	icon: string | null;
	homeHref: string;
	blogHref: string;
	/** The link to the search page, or `null` when search is off. */
	searchHref: string | null;
	feeds: { rss?: string; atom: string; json: string };
	/** WordPress's main menu, which always includes a link to the post index. */
	menu: MenuLink[];
	/** The top level of the menu in a footer location, if there is one. */
	footerMenu: MenuLink[];
	/** The menu in each of the theme's locations, such as `primary`. An empty menu is left out. */
	menus: Partial<Record<string, MenuLink[]>>;
	/** The values of the filter `chisel_site_fields`, and of ACF's options pages. */
	fields: Record<string, unknown>;
	/** Present if the project has sources. `href` is the link to a source's listing, if it has one. */
	sources?: { name: string; type: string; label: string; href: string | null }[];
}

/** A link in the language switcher. It leads to the page's translation, or else to that language's home page. */
export interface LanguageLink extends Link {
	slug: string;
	/** The language's tag, such as `fr-FR`. */
	language: string;
	isCurrent: boolean;
}

/** The address of a page in one language, for search engines. */
export interface Alternate {
	hreflang: string;
	href: string;
}

/** The values for a page's `<head>`. Texts are plain, and URLs are absolute. */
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
	alternates?: Alternate[];
}

/** An item as a listing shows it. */
export interface Card {
	id?: number;
	type?: string;
	/** A listing's card has fields only if the project has declared them for its type. */
	fields?: unknown;
	href: string;
	title: string;
	excerpt: string;
	image: Picture | null;
	date: DateLabel | null;
	/** The name of the item's first category. */
	category: string | null;
	sticky: boolean;
	protected: boolean;
}

/** The card of an item that a field refers to. It has no fields, since those may refer back. */
export interface Reference<Type extends string = string> extends Omit<Card, 'fields'> {
	id: number;
	type: Type;
	slug: string;
}

/** A card with the item's fields. An item with a password has none. */
export type ItemCard<Type extends string = string> = Reference<Type> &
	(
		| { protected: false; fields: FieldsOf<Type> }
		| { protected: true; fields: Partial<FieldsOf<Type>> }
	);

/** A card with the item's terms and content. The content is `null` when the item has a password. */
export type FullItem<Type extends string = string> = ItemCard<Type> & {
	terms: TermGroup[];
	body: Body<FieldsOf<Type>> | null;
};

/** A link to a term's archive. */
export interface TermLink extends Link {
	id?: number;
}

/** An item's terms in one taxonomy. */
export interface TermGroup {
	taxonomy: string;
	label: string;
	terms: TermLink[];
}

/** The links between the pages of a listing. */
export interface Pagination {
	current: number;
	previous: string | null;
	next: string | null;
	/** The first page, the last page and the pages near the current one. `null` marks a gap. */
	pages: ({ number: number; href: string } | null)[];
}

/** A comment with the replies to it. `author` is plain text. */
export interface Comment {
	id: number;
	author: string;
	authorHref: string | null;
	/** The URL of the author's picture, if the site has chosen to show those. */
	avatar: string | null;
	date: DateLabel;
	html: string;
	/** Whether a reply would stay within the depth that WordPress allows. */
	takesReplies: boolean;
	replies: Comment[];
}

/** One page of an item's comments. */
export interface Comments {
	/** The number of comments on all pages. */
	count: number;
	threads: Comment[];
	pagination: Pagination | null;
	/** Whether the page is another than the item's own, and so only repeats the item's content. */
	isLaterPage: boolean;
	/** What a form needs to post a comment, with its hidden `fields`; `null` if visitors cannot comment. */
	form: { action: string; fields: Record<string, string>; requiresName: boolean } | null;
	/** The link to WordPress, if a visitor must go there to comment. */
	loginHref: string | null;
	/** Present if that link needs no login, and leads to WordPress's own form because a plugin adds to it. */
	linksToForm?: boolean;
}

/** A link to a category, with its number of items and its subcategories. */
export interface CategoryLink extends Link {
	count: number;
	children: CategoryLink[];
}

interface BasePage {
	site: SiteDetails;
	head: Head;
	/**
	 * The link that navigation marks as current: the page itself, or the first page of its listing.
	 */
	href: string | null;
	/** The category navigation, which is empty outside the blog section. */
	categories: Link[];
	/** The language switcher, if the site has several languages. */
	languages?: LanguageLink[];
}

/** The home page that shows the latest posts, when WordPress has no front page. */
export interface HomePage extends BasePage {
	view: 'home';
	cards: Card[];
}

/** The page of a post, a WordPress page or an item of a custom type. */
export interface ItemPage<Type extends string = string> extends BasePage {
	view: 'item';
	id: number;
	type: Type;
	titleHtml: string;
	/** The date and the author are `null` for pages, other hierarchical types and full-width items. */
	date: DateLabel | null;
	author: string | null;
	image: Picture | null;
	/** The content, or `null` when the item has a password. */
	body: Body<FieldsOf<Type>> | null;
	terms: TermGroup[];
	parent: Link | null;
	/** The next older item of the same type, or the one before it in an order made by hand. */
	previous: Link | null;
	next: Link | null;
	preview: boolean;
	/** Present while comments are on, if the item has any or takes them. */
	comments?: Comments | undefined;
}

/** One page of the post index or of an archive. */
export interface ListingPage extends BasePage {
	view: 'listing';
	kind: 'index' | 'term' | 'type' | 'date' | 'author';
	/** The sort of archive, such as `Categories`. */
	label: string | null;
	title: string;
	description: string;
	/**
	 * The content of the WordPress page at the post index's path. Only the index's first page has it.
	 */
	introduction: Body | null;
	/** The link to the archive's own RSS feed, if it has one. */
	feedHref?: string | null;
	/** The terms directly below the archive's term. */
	children: Link[];
	cards: Card[];
	/** The links to the listing's other pages, or `null` when all items fit on one page. */
	pagination: Pagination | null;
}

/** The page that lists every category, when the category navigation has no room for all. */
export interface CategoriesPage extends BasePage {
	view: 'categories';
	tree: CategoryLink[];
}

/** The search page. */
export interface SearchPage extends BasePage {
	view: 'search';
	/** The URL of Pagefind's script module. */
	pagefindHref: string;
}

/** The 404 page. */
export interface NotFoundPage extends BasePage {
	view: 'notFound';
}

/** The page that says why a preview link shows no preview. */
export interface PreviewErrorPage extends BasePage {
	view: 'previewError';
	reason: 'invalid' | 'expired' | 'unavailable';
	/** What the editor can mend, if the draft itself is why the preview is unavailable. */
	fault?: string;
}

/** What a layout needs for a page in `src/pages/`. No view is given one. */
export interface OwnPage extends BasePage {
	view: 'own';
	/** The content whose stylesheets the page needs: by default that of the item at the page's path. */
	body: Body | null;
}

/** The plain data that a view is given. */
export type Page =
	| HomePage
	| ItemPage
	| ListingPage
	| CategoriesPage
	| SearchPage
	| NotFoundPage
	| PreviewErrorPage;

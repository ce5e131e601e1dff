import type { Declarations } from './declarations.ts';
import type { LinkedArchive } from '../urls/paths.ts';
import type { ArchiveSeo, Item, ItemComments, Site } from '../wordpress/schema.ts';

/** An image, ready for an `<img>`. */
export interface Picture {
	src: string;
	srcset: string | null;
	width: number | null;
	height: number | null;
	alt: string;
}

/**
 * An SEO plugin's values. `canonical` and `image` are rewritten like any link, so they start with a
 * slash when they are on this site.
 */
export type Seo = Omit<Item['seo'], 'jsonLd'> & { imageSize?: { width: number; height: number } };

/** An SEO plugin's values for the home page or an archive. */
export type ListingSeo = Seo & Pick<Body, 'jsonLd'> & Pick<ArchiveSeo, 'switchedOff'>;

/** When an event takes place, as `Y-m-d H:i:s` at the event's own place. */
export interface EventTimes {
	start: string;
	end: string;
	isAllDay: boolean;
}

/** A comment, in the place where its page shows it. */
export type PreparedComment = ItemComments['items'][number] & { takesReplies: boolean };

/** What is known of an item's comments without reading them. */
export interface CommentSummary extends Pick<
	ItemComments,
	'status' | 'url' | 'linksToForm' | 'requiresName'
> {
	count: number;
	pages: number;
	/** The number of the page that the item's own path shows. */
	firstPage: number;
}

/** The small part of a prepared item: enough to give the item a path, list it and link to it. */
export interface Entry extends Pick<
	Item,
	| 'id'
	| 'type'
	| 'slug'
	| 'guid'
	| 'order'
	| 'enclosure'
	| 'attachmentPages'
	| 'title'
	| 'titleText'
	| 'description'
	| 'date'
	| 'published'
	| 'modified'
	| 'author'
	| 'parent'
	| 'sticky'
	| 'protected'
	| 'unlisted'
	| 'hidesText'
	| 'language'
	| 'translations'
> {
	/** The decoded path as the public site spells it, with or without a closing slash. */
	path: string;
	/** The excerpt as plain text. */
	excerpt: string;
	image: Picture | null;
	/** The featured image in a form for the previews of links. */
	shareImage?: Omit<Picture, 'srcset'>;
	event?: EventTimes;
	comments?: CommentSummary;
	/** The fields, if the project has declared them for the item's type. They still hold marks. */
	fields?: Item['fields'];
	/** A hash of the declarations that parsed `fields`. Version 0.2.0 stored none. */
	fieldsDigest?: string;
	/** Present if the item is from outside WordPress: its address at the service, and its count of views. */
	source?: { url: string | undefined; views: number | undefined };
	/** The item's term IDs, by taxonomy. */
	terms: Record<string, number[]>;
	seo: Seo;
	/** The date and author archives that the item's content links to. */
	archives: LinkedArchive[];
	/** A hash of the entry and the item's body. */
	digest: string;
	/** The same without the comments, if the item has or takes any. */
	contentDigest?: string;
}

/** Tells whether an item keeps text from visitors, so that no older page of it may stay up. */
export function hidesText(item: Pick<Item, 'protected' | 'hidesText'>): boolean {
	return item.protected || item.hidesText === true;
}

/** A block that a site can swap for a component, with its place in a body's `html`. */
export interface BlockRange {
	name: string;
	attributes: Record<string, unknown>;
	/** The HTML attributes of the block's outermost element. */
	blockProps: Record<string, string>;
	start: number;
	end: number;
	/** Where its inner blocks start and end. */
	inner?: [start: number, end: number];
}

/** The large part of a prepared item: its HTML, styles and custom fields. */
export interface Body<Fields = Item['fields']> {
	html: string;
	/** The blocks that can be swapped, each before those inside it. */
	blocks?: BlockRange[];
	/** The URLs of the stylesheets that `html` needs, in order. */
	stylesheets: string[];
	/**
	 * The CSS rules of this item alone, safe inside a `<style>` element. The rules belong after the
	 * stylesheets.
	 */
	css: string;
	/** The featured image's caption, as plain text. */
	caption: string;
	fields: Fields;
	/**
	 * The classes of WordPress's `<body>` that plugins' styles depend on. The stylesheets already take
	 * them into account, so a view need not print them.
	 */
	bodyClasses?: string[];
	/** Whether a page builder gives the content the whole width. `html` already takes that width. */
	fullWidth?: boolean;
	/**
	 * Present when WordPress's page prints no title outside the content: `content` if `html` has an
	 * `<h1>`, and otherwise `none`.
	 */
	titleIn?: 'content' | 'none';
	/** The JSON-LD of WordPress's page, with the public site's URLs. */
	jsonLd?: Record<string, unknown>[];
}

/** A body as it is stored: with each page of the item's comments, which no view is given whole. */
export interface StoredBody extends Body {
	comments?: PreparedComment[][] | undefined;
}

/** The path of an item that has no page, and where the path leads. */
export interface Elsewhere extends Pick<
	NonNullable<Site['elsewhere']>[number],
	'id' | 'path' | 'url' | 'status' | 'stays'
> {
	/** The target on the public site if there may be one, and otherwise the same as `url`. */
	href: string;
}

/** The site, with its icon, menus and the targets of its redirect rules pointing at the public site. */
export interface PreparedSite extends Omit<
	Site,
	'css' | 'addresses' | 'version' | 'elsewhere' | 'blocks'
> {
	elsewhere: Elsewhere[];
	/** WordPress's home URL, unless the public site has the same one. */
	wordpressHome?: string | null;
	/**
	 * The path of the uploads folder on the public site, and its URL in WordPress. `fallback` is the
	 * URL below which visitors get the uploads that the site has no copy of.
	 */
	uploads?: { path: string; url: string; fallback: string | null };
	/** The date and author archives that menus link to. */
	archives: LinkedArchive[];
}

/**
 * The prepared site and items, from which the plan is made. A content never changes: each sync
 * gives a new one, which shares the unchanged entries.
 */
export interface Content {
	cursor: string | null;
	site: PreparedSite;
	entries: ReadonlyMap<number, Entry>;
	/** Present if the project has sources. `links` are their items that have no page, and no `path`. */
	sources?: {
		list: { name: string; type: string; label: string; path: string | null }[];
		links: Entry[];
	};
	body(id: number): StoredBody;
	/** The declarations that the fields of every entry fit. Without them, no fields are declared. */
	declared?: Declarations;
	/** Why each item that could not be prepared keeps an older entry, or has none, by ID. */
	failures: ReadonlyMap<number, string>;
	/** An SEO plugin's values for the home page and archives, by path. */
	listingSeo: ReadonlyMap<string, ListingSeo>;
	/**
	 * Maps the WordPress URL of each font of the theme and of plugins to the font's path among
	 * `assets()`, for previews.
	 */
	fonts: Record<string, string>;
	/**
	 * Gives every media file and stylesheet in use, as a map from the path on the site to the file on
	 * disk.
	 */
	assets: () => ReadonlyMap<string, string>;
	/** Maps the path that an upload has in WordPress to that of its unchanged copy among `assets()`. */
	uploads: () => ReadonlyMap<string, string>;
	/** Gives the part of `assets()` that one item's page needs, including the site's icon. */
	assetsOf(id: number): ReadonlyMap<string, string>;
}

import type { LinkedArchive } from '../urls/paths.ts';
import type { Item, Site } from '../wordpress/schema.ts';

/** An image, ready for an `<img>`. */
export interface Picture {
	src: string;
	srcset: string | null;
	width: number | null;
	height: number | null;
	alt: string;
}

/** The small part of a prepared item: enough to place it, list it and link to it. */
export interface Entry extends Pick<
	Item,
	| 'id'
	| 'type'
	| 'slug'
	| 'path'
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
> {
	/** Plain text. */
	excerpt: string;
	image: Picture | null;
	/** Term IDs by taxonomy. */
	terms: Record<string, number[]>;
	/** `canonical` and `image` are rewritten like any link: they start with a slash when ours. */
	seo: Item['seo'];
	/** The date and author archives that its content links to. */
	archives: LinkedArchive[];
	/** Moves when the entry or its body does. */
	digest: string;
}

/** The large part of a prepared item. */
export interface Body {
	html: string;
	/** The URLs of the stylesheets that `html` needs, in order. */
	stylesheets: string[];
	/** Its own rules, safe inside a `<style>` element. They come after the stylesheets. */
	css: string;
	/** The featured image's caption, as plain text. */
	caption: string;
	fields: Item['fields'];
}

/** The site, with its icon and menus pointing at the public site. */
export interface PreparedSite extends Omit<Site, 'css' | 'addresses' | 'version'> {
	/** The date and author archives that menus link to. */
	archives: LinkedArchive[];
}

/** All that the plan needs. It never changes: a sync gives a new one, which shares unchanged entries. */
export interface Content {
	cursor: string | null;
	site: PreparedSite;
	entries: ReadonlyMap<number, Entry>;
	body(id: number): Body;
	/** The theme's fonts, for previews: each one's URL at WordPress, to its path among `assets()`. */
	fonts: Record<string, string>;
	/** Every media file and stylesheet in use: its path on the site, under `/_chisel/`, to a file on disk. */
	assets: () => ReadonlyMap<string, string>;
	/** The part of `assets()` that one item's page needs, with the site's icon. */
	assetsOf(id: number): ReadonlyMap<string, string>;
}

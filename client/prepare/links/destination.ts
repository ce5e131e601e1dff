import { type LinkedArchive, PATHS } from '../../urls/paths.ts';

/** The place on the public site that a URL of WordPress's front end leads to. */
export type Destination =
	/**
	 * A page or a file of the site. `path` is decoded, and has no `base`. A page's ends in a slash,
	 * whichever way the site spells it.
	 */
	| { kind: 'page'; path: string; archive?: LinkedArchive }
	/** A path that WordPress does not know, at which the project may have a page or a redirect. */
	| { kind: 'unknown'; path: string }
	/** `folder` is that of the language to search in. */
	| { kind: 'search'; words: string; folder?: string }
	/** An item or a feed that stays in WordPress. `below` is the rest of a path that goes deeper. */
	| { kind: 'wordpress'; url: string; below: string }
	/** Something that only WordPress has. With `isPublic`, WordPress shows it to any visitor. */
	| { kind: 'none'; isPublic?: true };

/** The destination of a link to something that the public site lacks. */
export const NONE: Destination = { kind: 'none' };
/** The destination of a link to a feed of comments, or to an attachment that no item links. */
export const ONLY_IN_WORDPRESS: Destination = { kind: 'none', isPublic: true };
/** The destination of a link to any sitemap. */
export const SITEMAP = pageAt(PATHS.sitemap);

/** Makes the destination for a path, or gives `NONE` if there is no path. */
export function pageAt(path: string | undefined): Destination {
	return path === undefined ? NONE : { kind: 'page', path };
}

/**
 * Makes the destination for a date archive. `parts` holds a year, and perhaps a month and a day.
 */
export function dateArchive(parts: string[], path: string): Destination {
	return { kind: 'page', path, archive: { path, date: parts.join('-') } };
}

/** Makes the destination for an author's archive. */
export function authorArchive(path: string, author: string): Destination {
	return { kind: 'page', path, archive: { path, author } };
}

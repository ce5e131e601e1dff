import { dateArchivePath, type LinkedArchive, PATHS } from '../../urls/paths.ts';

/** The place on the public site that a URL of WordPress's front end leads to. */
export type Destination =
	/** A page or a file of the site. `path` is decoded, and has no `base`. */
	| { kind: 'page'; path: string; archive?: LinkedArchive }
	| { kind: 'search'; words: string }
	/** An item that stays in WordPress. `below` is the rest of a path that goes deeper. */
	| { kind: 'wordpress'; url: string; below: string }
	/** Something that only WordPress has, or that is not public. */
	| { kind: 'none' };

/** The destination of a link to something that the public site lacks. */
export const NONE: Destination = { kind: 'none' };
/** The destination of a link to any feed of posts. */
export const FEED = pageAt(PATHS.atom);
/** The destination of a link to any sitemap. */
export const SITEMAP = pageAt(PATHS.sitemap);

/** Makes the destination for a path, or gives `NONE` if there is no path. */
export function pageAt(path: string | undefined): Destination {
	return path === undefined ? NONE : { kind: 'page', path };
}

/**
 * Makes the destination for a date archive. `parts` holds a year, and perhaps a month and a day.
 */
export function dateArchive(parts: string[], path = dateArchivePath(parts)): Destination {
	return { kind: 'page', path, archive: { path, date: parts.join('-') } };
}

/** Makes the destination for an author's archive. */
export function authorArchive(path: string, author: string): Destination {
	return { kind: 'page', path, archive: { path, author } };
}

import { dateArchivePath, type LinkedArchive, PATHS } from '../../urls/paths.ts';

/** What a URL of WordPress's front end stands for on the public site. */
export type Destination =
	/** `path` is decoded, and without `base`. */
	| { kind: 'page'; path: string; archive?: LinkedArchive }
	| { kind: 'search'; words: string }
	/** Something that only WordPress has, or that is not public. */
	| { kind: 'none' };

export const NONE: Destination = { kind: 'none' };
export const FEED = pageAt(PATHS.atom);
export const SITEMAP = pageAt(PATHS.sitemap);

export function pageAt(path: string | undefined): Destination {
	return path === undefined ? NONE : { kind: 'page', path };
}

/** `parts` holds a year, and perhaps a month and a day. */
export function dateArchive(parts: string[], path = dateArchivePath(parts)): Destination {
	return { kind: 'page', path, archive: { path, date: parts.join('-') } };
}

export function authorArchive(path: string, author: string): Destination {
	return { kind: 'page', path, archive: { path, author } };
}

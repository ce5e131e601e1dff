import { PATHS } from '../../urls/paths.ts';
import { authorArchive, dateArchive, NONE, pageAt, SITEMAP } from './destination.ts';
import type { Destination } from './destination.ts';
import { feedOf } from './feeds.ts';
import { folderOf, parentOf, plainSlug } from './link-index.ts';
import type { Ask } from './link-index.ts';

const WORDPRESS_ONLY = /^\/(?:wp-admin|wp-json)\/|\.php\//;
const FIXED_FILES: string[] = [PATHS.robots, PATHS.rss, PATHS.atom, PATHS.json];
const ANY_SITEMAP = /^\/[\w-]*sitemap[\w-]*\.xml\/$/;
const FEED_ENDING = /\/(?:feed\/)?(feed|rss2?|rdf|atom)\/$/;

/** Matches the feeds of the first versions of WordPress, which it still redirects. */
const OLD_FEED = /^\/wp-(feed|rss2?|rdf|atom|commentsrss2)\.php\/$/;
/**
 * Matches the ending of a path that shows another view of the same content: a later page, the
 * comments or the embed.
 */
const VIEW_ENDING = /\/(?:page\/\d+|\d{1,3}|comment-page-\d+|embed|trackback|amp)\/$/;
const PERMALINK_PART = /^(?:\d*|blog|archives)$/;
const DATE = /^(?:\/[\p{L}\p{N}_-]+)*?\/((?:19|20)\d\d)(?:\/(0[1-9]|1[0-2])(?:\/([0-3]\d))?)?\/$/u;

/**
 * Finds the destination of a decoded path below WordPress's home, by working out what WordPress
 * would show there.
 */
export function byPath(written: string, ask: Ask): Destination {
	const path = `${written}/`.replace(/\/+/g, '/');
	const found =
		exactMatch(path, ask) ?? builtInPath(path, ask) ?? mainPageOf(path, ask) ?? guess(path, ask);

	return found ?? { kind: 'unknown', path: written };
}

function exactMatch(path: string, ask: Ask): Destination | null {
	const known = ask(path) ?? ask(path.toLowerCase()) ?? ask(`/index.php${path}`);

	if (known) {
		return pageAt(known);
	}

	const author = ask(`author-at:${path}`);

	if (author) {
		return authorArchive(path, author);
	}

	const date = DATE.exec(path);

	return date && dateArchive(date.slice(1).filter(Boolean), path);
}

function builtInPath(path: string, ask: Ask): Destination | null {
	const oldFeed = OLD_FEED.exec(path)?.[1];

	if (oldFeed || belowFolder(path, ask).startsWith('/comments/feed/')) {
		return feedOf(null, oldFeed ?? 'comments', ask);
	}

	if (WORDPRESS_ONLY.test(path)) {
		return NONE;
	}

	if (ANY_SITEMAP.test(path)) {
		return SITEMAP;
	}

	if (FIXED_FILES.includes(path.slice(0, -1))) {
		return pageAt(path.slice(0, -1));
	}

	const format = FEED_ENDING.exec(path)?.[1];

	if (format) {
		const main = path.replace(FEED_ENDING, '/');
		const of = exactMatch(main, ask) ?? builtInPath(main, ask) ?? guess(main, ask);

		return of && feedOf(of, format, ask);
	}

	const words = /^\/search\/([^/]+)\//.exec(belowFolder(path, ask))?.[1];

	return words ? { kind: 'search', words: words.replaceAll('+', ' ') } : null;
}

/** Takes a language's folder off a path. */
function belowFolder(path: string, ask: Ask): string {
	const folder = folderOf(path, ask);

	return path.startsWith(folder) ? path.slice(folder.length - 1) : path;
}

function mainPageOf(path: string, ask: Ask): Destination | null {
	if (/^\/page\/\d+\/$/.test(belowFolder(path, ask))) {
		return pageAt(ask(`index:${folderOf(path, ask)}`));
	}

	const main = path.replace(VIEW_ENDING, '/');

	return main === path || main === '/' ? null : exactMatch(main, ask);
}

function guess(path: string, ask: Ask): Destination | null {
	const parent = parentOf(path);

	// A path below a post can only be an attachment's page, so lead to the post.
	if (parent.endsWith('/attachment/') || ask(`leaf:${parent}`)) {
		return pageAt(ask(parent.replace(/attachment\/$/, '')));
	}

	const slug = plainSlug(path.slice(parent.length, -1)).replace(/\.html?$/, '');

	// WordPress finds a term by its slug alone. A term with no items has no archive on the public
	// site.
	for (let base = parent; base !== '/'; base = parentOf(base)) {
		const taxonomy = ask(`terms:${base}`);

		if (taxonomy) {
			return pageAt(ask(`term:${taxonomy}:${slug}`) ?? ask(`slug:${slug}`));
		}
	}

	// WordPress also finds an item by its slug alone, which keeps links alive after the permalink
	// structure has changed. Do the same below folders that could be part of a permalink; any other
	// link is more likely to one of the project's own pages.
	const isPermalinkPart = (part: string): boolean =>
		PERMALINK_PART.test(part) || Boolean(ask(`term:category:${part}`) ?? ask(`slug:${part}`));
	const item = parent.split('/').every(isPermalinkPart) && ask(`slug:${slug}`);

	return item ? pageAt(item) : null;
}

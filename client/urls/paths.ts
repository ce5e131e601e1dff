// The public site's URL scheme. The plugin's `Chisel\Urls` classes state the same scheme in PHP.
// Every path here is decoded, and has no Astro `base`. Items, terms, authors and post type archives
// have the paths that WordPress sends for them.

/** The paths at which Chisel itself answers, so that no item or archive can have them. */
const RESERVED_PATHS = {
	notFound: '/404.html',
	sitemap: '/sitemap.xml',
	robots: '/robots.txt',
	rss: '/rss.xml',
	atom: '/feed.xml',
	json: '/feed.json',
	redirects: '/_redirects',
	htaccess: '/.htaccess',
	noJekyll: '/.nojekyll',
	manifest: '/chisel.json',
	preview: '/preview/',
	assets: '/_chisel/',
	astroAssets: '/_astro/',
	searchIndex: '/pagefind/',
	previewApi: '/api/preview',
	rebuildApi: '/api/rebuild',
	regenerateApi: '/api/regenerate',
	healthApi: '/api/health',
} as const;

/** The fixed paths that every site has. */
export const PATHS = {
	home: '/',
	blog: '/blog/',
	search: '/search/',
	/** Where the search page is when an item has its usual path. */
	searchAside: '/site-search/',
	searchModule: '/pagefind/pagefind.js',
	...RESERVED_PATHS,
} as const;

/** Astro's `trailingSlash`. With `ignore`, each page is spelled as WordPress spells it. */
export type TrailingSlash = 'always' | 'never' | 'ignore';

/** The query argument from which the search page reads the words to search for. */
export const SEARCH_ARGUMENT = 'q';

const RESERVED_FOLDERS = Object.values(RESERVED_PATHS).map(asFolder);

/** Matches a path that would be in the way of a sitemap part or of a page's file. */
const NAMED_LIKE_A_FILE = /^\/sitemap-\d+\.xml(?:\/|$)|\/index\.html\//;

/**
 * Matches the paths that keep their closing slash in any case, so that the page's file is
 * `index.html`. Hosts would take the file for an error page or an index, and Apache might run it.
 */
const NEEDS_A_FOLDER =
	/^(?:|\/404|\/500)$|\/index$|\.(?:php\d?|phtml|phar|shtml|cgi|pl|py)(?:\.[^/]*)?$/i;

/**
 * An archive of a date or an author that an item or a menu links to, and that the site therefore has
 * even if it is empty or only a day's. `date` is `2024`, `2024-05` or `2024-05-17`, and `author` is a slug.
 */
export type LinkedArchive = { path: string; date: string } | { path: string; author: string };

/** Gives a path in the folder of a language: `/fr/blog/`. */
export function inFolder(folder: string, path: string): string {
	return folder + path.slice(1);
}

/** Finds the language in whose folder a path is. */
export function languageAt<Language extends { folder: string }>(
	path: string,
	languages: readonly Language[],
): Language | undefined {
	return languages.find(({ folder }) => folder !== PATHS.home && asFolder(path).startsWith(folder));
}

/** Gives the path of a numbered page of an item's comments: `/hello/comment-page-2/`. */
export function commentPagePath(itemPath: string, number: number): string {
	return `${asFolder(itemPath)}comment-page-${number}/`;
}

/** Gives the path of a numbered page of a listing: `/blog/page/2/`. */
export function pagedPath(listingPath: string, number: number): string {
	return `${asFolder(listingPath)}page/${number}/`;
}

/** Gives the path of a listing's feed: `/category/news/rss.xml`. */
export function feedPath(listingPath: string): string {
	return withoutSlash(listingPath) + PATHS.rss;
}

/** Gives the path of the page that lists every category. */
export function allCategoriesPath(indexPath: string): string {
	return `${asFolder(indexPath)}categories/`;
}

/** Gives the path of a date archive, from a year and perhaps a month and a day: `/2024/05/`. */
export function dateArchivePath(parts: readonly string[], folder = '/'): string {
	return `${folder}${parts.join('/')}/`;
}

/** Gives the path of one part of a sitemap that is too large for one file. */
export function sitemapPartPath(number: number): string {
	return `/sitemap-${number}.xml`;
}

/** Gives the query that makes the search page search for some words, or `''` for no words. */
export function searchQuery(words: string): string {
	return words && `?${SEARCH_ARGUMENT}=${encodeURIComponent(words)}`;
}

/** Tells whether a path is at or below one at which Chisel itself answers. */
export function isReservedPath(path: string): boolean {
	const folder = asFolder(path);

	return RESERVED_FOLDERS.some((each) => folder.startsWith(each)) || NAMED_LIKE_A_FILE.test(path);
}

/** Spells a page's path as the public site does: with a closing slash, or without. */
export function spell(
	path: string,
	hasSlashInWordPress: boolean | undefined,
	trailingSlash: TrailingSlash | undefined,
): string {
	const bare = withoutSlash(path);
	const isForced = trailingSlash === 'always' && !bare.endsWith('.html');
	const hasSlash = trailingSlash !== 'never' && (hasSlashInWordPress !== false || isForced);

	return hasSlash || NEEDS_A_FOLDER.test(bare) ? asFolder(path) : bare;
}

/** Gives the file that holds a page: `/about/index.html` for `/about/`, and `/about.html` for `/about`. */
export function pageFile(path: string): string {
	if (path.endsWith('/')) {
		return `${path}index.html`;
	}

	return path.endsWith('.html') ? path : `${path}.html`;
}

/** Gives the path at which a file is asked for: `/about/` for `/about/index.html`, and any other file's own. */
export function withoutIndex(file: string): string {
	return file.replace(/(?<=\/)index\.html$/, '');
}

/** Takes the closing slash off a path, which leaves `''` of the home page's. */
export function withoutSlash(path: string): string {
	return path.endsWith('/') ? path.slice(0, -1) : path;
}

/** Ends any path with a slash. */
export function asFolder(path: string): string {
	return path.endsWith('/') ? path : `${path}/`;
}

/** Spells a path that a person typed as the site does: a folder ends in a slash, and a file does not. */
export function withSlash(path: string): string {
	return /\.[^/]+$/.test(path) ? path : asFolder(path);
}

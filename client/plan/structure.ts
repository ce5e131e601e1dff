import type { Content, Entry, ListingSeo } from '../prepare/content.ts';
import { allCategoriesPath, asFolder, pagedPath, PATHS, spell } from '../urls/paths.ts';
import {
	type Archive,
	dateAndAuthorArchives,
	inHandOrder,
	sourceArchives,
	termArchives,
	typeArchives,
} from './archives.ts';
import { byCodeUnit } from './locale.ts';
import { PathClaims } from './path-claims.ts';
import { configuredRedirects } from './redirects/configured.ts';
import { type ItemRedirect, itemRedirects } from './redirects/elsewhere.ts';
import { type Rules, rulesOf } from './redirects/rules.ts';
import type { PlanOptions } from './route.ts';

/** The path under which an SEO plugin's values for all date archives are sent. */
const ANY_DATE = '/%year%/';

/** How many categories the category navigation has room for. */
export const CATEGORIES_IN_NAVIGATION = 8;

/** The number and the path of one page of a listing. */
export interface NumberedPath {
	number: number;
	path: string;
}

/** An archive with a path for each of its pages. */
export interface Listing extends Archive {
	/** The path that links to the listing use: the path of its first page. */
	start: string;
	paths: NumberedPath[];
	/** What an SEO plugin says of the listing. */
	seo?: ListingSeo;
	/** Whether search engines should skip all of the listing's pages. */
	noindex: boolean;
	/** Whether the listing has a feed besides the site's. */
	hasFeed: boolean;
}

/** Says which items and listings the site has and at which paths, with every clash settled. */
export interface SiteStructure {
	/** The items that have a path, newest first. */
	entries: Entry[];
	/** The items that have no page, because another page has their path. */
	pathless: Entry[];
	/** The items that have no page, because a redirect rule has their path. */
	redirected: Entry[];
	/** The items that belong in lists, by type. */
	byType: Map<string, Entry[]>;
	index: Listing;
	/** The post index, and then the archives. */
	listings: Listing[];
	/** Whether the latest posts stand in for a front page. */
	latestAtHome: boolean;
	/** The path of the list of all categories, if one is needed. */
	categoriesPath: string | null;
	/** What an SEO plugin says of the home page, when that shows the latest posts. */
	homeSeo: ListingSeo | undefined;
	/** The path of the search page, or `null` when search is off. */
	searchPath: string | null;
	/** The paths of the archives from which WordPress sends visitors to its home page. */
	leadHome: string[];
	itemRedirects: ItemRedirect[];
	rules: Rules;
	warnings: string[];
}

/** Compares two items for a list by date. */
export function newestFirst(a: Entry, b: Entry): number {
	return byCodeUnit(b.event?.start ?? b.date, a.event?.start ?? a.date) || b.id - a.id;
}

/**
 * Gives each item its path, and lists those that got one, and those that did not. In a clash a page
 * beats a post, a post beats any other type, and otherwise the older item wins.
 */
function placeEntries(
	entries: Entry[],
	claims: PathClaims,
): Pick<SiteStructure, 'entries' | 'pathless'> {
	const ranks = Object.groupBy(entries.toReversed(), ({ type }) =>
		type === 'page' || type === 'post' ? type : 'other',
	);
	const losers = new Set(
		[ranks.page, ranks.post, ranks.other].flatMap((rank = []) =>
			rank.filter((entry) => !claims.take(entry.path, entry)),
		),
	);

	if (losers.size === 0) {
		return { entries, pathless: [] };
	}

	return { entries: entries.filter((entry) => !losers.has(entry)), pathless: [...losers] };
}

/**
 * Gives each page of an archive a path. An archive that lost its path starts at `page/1/` below
 * that path, so that its items stay in reach.
 */
function paginate(
	archive: Archive,
	hasPath: boolean,
	{ site, listingSeo }: Content,
	claim: (path: string, name: string) => string | undefined,
): Listing {
	const total = Math.max(1, Math.ceil(archive.entries.length / site.postsPerPage));
	const paths = hasPath ? [{ number: 1, path: archive.path }] : [];

	for (let number = paths.length + 1; number <= total; number++) {
		const path = claim(pagedPath(archive.path, number), archive.name);

		if (path) {
			paths.push({ number, path });
		}
	}

	const seo = seoOf(archive, listingSeo);
	const noindex = archive.entries.length === 0 || seo?.noindex === true;
	const hasFeed = archive.kind !== 'index' && archive.kind !== 'date' && !archive.source;

	return { ...archive, paths, start: paths[0]?.path ?? archive.path, seo, noindex, hasFeed };
}

function seoOf({ kind, path }: Archive, listingSeo: Content['listingSeo']): ListingSeo | undefined {
	return listingSeo.get(kind === 'date' ? ANY_DATE : asFolder(path));
}

function postIndex(posts: Entry[], introduction: Entry | undefined, blogPath: string): Archive {
	const { sticky = [], rest = [] } = Object.groupBy(posts, (post) =>
		post.sticky ? 'sticky' : 'rest',
	);

	return {
		kind: 'index',
		label: null,
		title: introduction?.titleText || 'Blog',
		description: '',
		path: introduction?.path ?? blogPath,
		entries: sticky.concat(rest),
		name: 'post index',
		inBlog: true,
		introduction,
	};
}

/** Works out the structure of the site from its content. */
export function structureOf(content: Content, options: PlanOptions): SiteStructure {
	const { site } = content;
	const rules = rulesOf(site, options);
	const claims = new PathClaims();
	const spelled = (path: string): string =>
		spell(path, site.permalinks?.trailingSlash, options.trailingSlash);
	const claim = (path: string, name: string): string | undefined =>
		!rules.takes(spelled(path)) && claims.take(spelled(path), name) ? spelled(path) : undefined;

	const { redirected = [], shown = [] } = Object.groupBy(
		[...content.entries.values()].sort(newestFirst),
		({ path }) => (rules.takes(path) ? 'redirected' : 'shown'),
	);
	const { entries, pathless } = placeEntries(shown, claims);
	const listed = entries.filter((entry) => !entry.unlisted);
	const byType = Map.groupBy(listed, (entry) => entry.type);

	byType.forEach((list, type) => byType.set(type, inHandOrder(list)));

	const posts = byType.get('post') ?? [];
	const pages = byType.get('page') ?? [];

	const elsewhere = itemRedirects(
		site.elsewhere,
		configuredRedirects(options.redirects, options),
		options,
	);
	const redirects = elsewhere.redirects.filter(({ from }) =>
		claims.take(from, 'item that leads elsewhere'),
	);

	const introduction =
		pages.find((page) => page.id === site.postsPage) ??
		pages.find((page) => asFolder(page.path) === PATHS.blog);
	const isSearchTaken =
		claims.has(PATHS.search) || redirected.some(({ path }) => asFolder(path) === PATHS.search);
	const searchPath = spelled(isSearchTaken ? PATHS.searchAside : PATHS.search);
	const hasSearch = options.search && claims.take(searchPath, 'search page');
	const latestAtHome = !claims.has(PATHS.home) && claim(PATHS.home, 'home page') !== undefined;
	const blog = postIndex(posts, introduction, spelled(PATHS.blog));
	const blogHasPath = introduction !== undefined || claim(blog.path, blog.name) !== undefined;
	const index = paginate(blog, blogHasPath, content, claim);
	const homeSeo = latestAtHome ? content.listingSeo.get(PATHS.home) : undefined;

	// The post index is the posts page, or else the rest of the list that the home page starts.
	index.noindex ||= introduction?.seo.noindex === true || homeSeo?.noindex === true;

	const optional = dateAndAuthorArchives(site, entries, posts);
	const stateOf = (archive: Archive): unknown => seoOf(archive, content.listingSeo)?.switchedOff;
	const place = (archive: Archive): Listing => {
		if (archive.introduction) {
			return paginate(archive, true, content, claim);
		}

		const hasPath = claim(archive.path, archive.name) !== undefined;

		return paginate({ ...archive, path: spelled(archive.path) }, hasPath, content, claim);
	};

	const archives = [
		...typeArchives(site, byType),
		...sourceArchives(content, byType),
		...site.taxonomies.flatMap((taxonomy) => termArchives(taxonomy, listed)),
		// Nobody has asked for most of these, so one whose path is taken is no fault.
		...optional.filter((archive) => !stateOf(archive) && !claims.has(archive.path)),
	]
		.filter(({ path }) => !rules.takes(spelled(path)))
		.map(place);

	const categories = site.taxonomies.find(({ name }) => name === 'category')?.terms ?? [];
	const categoriesPath =
		categories.length > CATEGORIES_IN_NAVIGATION &&
		claim(allCategoriesPath(index.path), 'list of categories');

	return {
		entries,
		pathless,
		redirected,
		byType,
		index,
		listings: [index, ...archives],
		latestAtHome,
		categoriesPath: categoriesPath || null,
		homeSeo,
		searchPath: hasSearch ? searchPath : null,
		leadHome: optional.filter((each) => stateOf(each) === 'redirects').map(({ path }) => path),
		itemRedirects: redirects,
		rules,
		warnings: [...claims.warnings, ...elsewhere.warnings, ...rules.warnings],
	};
}

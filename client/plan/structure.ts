import type { Content, Entry, ListingSeo } from '../prepare/content.ts';
import { allCategoriesPath, pagedPath, PATHS, postIndexPath } from '../urls/paths.ts';
import { linkedArchives, termArchives, typeArchives, type Archive } from './archives.ts';
import { configuredRedirects } from './configured-redirects.ts';
import { type ItemRedirect, itemRedirects } from './elsewhere.ts';
import { byCodeUnit } from './locale.ts';
import { PathClaims } from './path-claims.ts';
import type { PlanOptions } from './route.ts';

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
}

/** Says which items and listings the site has and at which paths, with every clash settled. */
export interface SiteStructure {
	/** The items that have a path, newest first. */
	entries: Entry[];
	/** The items that have no page, because another page has their path. */
	pathless: Entry[];
	/** The items that belong in lists, by type. */
	byType: Map<string, Entry[]>;
	index: Listing;
	/** The WordPress page at the post index's path, which the index shows as its introduction. */
	introduction: Entry | undefined;
	/** The post index, and then the archives. */
	listings: Listing[];
	/** Whether the latest posts stand in for a front page. */
	latestAtHome: boolean;
	/** The path of the list of all categories, if one is needed. */
	categoriesPath: string | null;
	/** What an SEO plugin says of the home page, when that shows the latest posts. */
	homeSeo: ListingSeo | undefined;
	itemRedirects: ItemRedirect[];
	warnings: string[];
}

function newestFirst(a: Entry, b: Entry): number {
	return byCodeUnit(b.date, a.date) || b.id - a.id;
}

/**
 * Gives each item its path, and lists those that got one, newest first, and those that did not. In a clash a page beats a
 * post, a post beats any other type, and otherwise the older item wins.
 */
function placeEntries(
	content: Content,
	claims: PathClaims,
): Pick<SiteStructure, 'entries' | 'pathless'> {
	const entries = [...content.entries.values()].sort(newestFirst);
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
	claims: PathClaims,
): Listing {
	const total = Math.max(1, Math.ceil(archive.entries.length / site.postsPerPage));
	const paths = hasPath ? [{ number: 1, path: archive.path }] : [];

	for (let number = paths.length + 1; number <= total; number++) {
		const path = pagedPath(archive.path, number);

		if (claims.take(path, archive.name)) {
			paths.push({ number, path });
		}
	}

	const seo = listingSeo.get(archive.path);
	const noindex = archive.entries.length === 0 || seo?.noindex === true;

	return { ...archive, paths, start: paths[0]?.path ?? archive.path, seo, noindex };
}

function postIndex(posts: Entry[], introduction: Entry | undefined): Archive {
	const { sticky = [], rest = [] } = Object.groupBy(posts, (post) =>
		post.sticky ? 'sticky' : 'rest',
	);

	return {
		kind: 'index',
		label: null,
		title: introduction?.titleText || 'Blog',
		description: '',
		path: postIndexPath(introduction?.path),
		entries: sticky.concat(rest),
		name: 'post index',
		inBlog: true,
	};
}

/** Works out the structure of the site from its content. */
export function structureOf(content: Content, options: PlanOptions): SiteStructure {
	const { site } = content;
	const claims = new PathClaims(options.search);

	const { entries, pathless } = placeEntries(content, claims);
	const listed = entries.filter((entry) => !entry.unlisted);
	const byType = Map.groupBy(listed, (entry) => entry.type);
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
		pages.find((page) => page.path === PATHS.blog);
	const latestAtHome = !claims.has(PATHS.home) && claims.take(PATHS.home, 'home page');

	const blog = postIndex(posts, introduction);
	const blogHasPath = introduction !== undefined || claims.take(blog.path, blog.name);
	const index = paginate(blog, blogHasPath, content, claims);
	const homeSeo = latestAtHome ? content.listingSeo.get(PATHS.home) : undefined;

	// The post index is the posts page, or else the rest of the list that the home page starts.
	index.noindex ||= introduction?.seo.noindex === true || homeSeo?.noindex === true;

	const archives = [
		...typeArchives(site, byType),
		...site.taxonomies.flatMap((taxonomy) => termArchives(taxonomy, listed)),
		...linkedArchives(site, entries, posts),
	].map((archive) => paginate(archive, claims.take(archive.path, archive.name), content, claims));

	const categories = site.taxonomies.find(({ name }) => name === 'category')?.terms ?? [];
	const categoriesPath = allCategoriesPath(index.path);
	const listsCategories =
		categories.length > CATEGORIES_IN_NAVIGATION &&
		claims.take(categoriesPath, 'list of categories');

	return {
		entries,
		pathless,
		byType,
		index,
		introduction,
		listings: [index, ...archives],
		latestAtHome,
		categoriesPath: listsCategories ? categoriesPath : null,
		homeSeo,
		itemRedirects: redirects,
		warnings: [...claims.warnings, ...elsewhere.warnings],
	};
}

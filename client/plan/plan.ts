import type { Content, Entry } from '../prepare/content.ts';
import { isReservedPath, PATHS, withSlash } from '../urls/paths.ts';
import { configuredRedirects } from './configured-redirects.ts';
import { atomFeed, feedItems, jsonFeed } from './feeds.ts';
import { htaccess, redirectsFile } from './host-files.ts';
import { lazy, oncePer } from './lazy.ts';
import { fileRoute, LazyPageRoute } from './lazy-route.ts';
import type { Page } from './page.ts';
import { PageMaker, type ReadBody } from './page-maker.ts';
import { nameOf } from './path-claims.ts';
import { mergeRedirects, wordpressRedirects } from './redirects.ts';
import type { Plan, PlanOptions, Redirect, Route } from './route.ts';
import { sharedPageDataOf, type SharedPageData } from './shared-page-data.ts';
import { robots, sitemaps } from './sitemap.ts';
import { structureOf, type SiteStructure } from './structure.ts';

const PATH_TAKEN = 'Another page of the public site has the same address. Change this item’s slug.';

type AddPage = (path: string, view: Page['view'], make: (read: ReadBody) => Page) => void;
type AddFile = (path: string, make: (read: ReadBody) => string) => void;

function addPages(add: AddPage, pages: PageMaker, structure: SiteStructure, search: boolean): void {
	const { latestAtHome, byType, introduction, listings, categoriesPath } = structure;

	if (latestAtHome) {
		add(PATHS.home, 'home', () => pages.home());
	}

	for (const entries of byType.values()) {
		entries.forEach((entry, at) => {
			if (entry !== introduction) {
				add(entry.path, 'item', (read) =>
					pages.item(entry, entries[at + 1], entries[at - 1], read),
				);
			}
		});
	}

	for (const entry of structure.entries.filter(({ unlisted }) => unlisted)) {
		add(entry.path, 'item', (read) => pages.item(entry, undefined, undefined, read));
	}

	for (const listing of listings) {
		listing.paths.forEach((numbered, at) => {
			add(numbered.path, 'listing', (read) => pages.listing(listing, numbered, at, read));
		});
	}

	if (categoriesPath !== null) {
		add(categoriesPath, 'categories', () => pages.categories(categoriesPath));
	}

	if (search) {
		add(PATHS.search, 'search', () => pages.search());
	}

	add(PATHS.notFound, 'notFound', () => pages.notFound());
}

function addFiles(
	add: AddFile,
	pages: PageMaker,
	structure: SiteStructure,
	shared: SharedPageData,
	redirects: () => Redirect[],
): void {
	const tagsOf = (entry: Entry): string[] =>
		shared.taxonomies.flatMap(({ name }) => pages.termsOf(entry, name).map(({ label }) => label));
	const feed = oncePer((read: ReadBody) =>
		feedItems(structure.byType.get('post') ?? [], tagsOf, read, shared),
	);

	add(PATHS.atom, (read) => atomFeed(feed(read), shared));
	add(PATHS.json, (read) => jsonFeed(feed(read), shared));
	add(PATHS.robots, () => robots(shared));
	add(PATHS.redirects, () => redirectsFile(redirects(), shared));
	add(PATHS.htaccess, () => htaccess(redirects(), shared));

	for (const [path, make] of sitemaps(structure, shared)) {
		add(path, make);
	}
}

/** Lists the paths that the project builds itself, spelled as the plan spells paths. */
function reservedPaths({ reserved }: PlanOptions): Set<string> {
	return new Set(
		reserved.flatMap((path) =>
			/^\/404\/?$/.test(path) ? PATHS.notFound : [path, withSlash(path)],
		),
	);
}

/**
 * Plans every output path of the site. Only the paths are worked out now; a route's data and digest
 * are made when asked for. Throws if `options.redirects` is faulty.
 */
export function plan(content: Content, options: PlanOptions): Plan {
	const configured = configuredRedirects(options.redirects, options);
	const reserved = reservedPaths(options);
	const structure = structureOf(content, options);
	const shared = sharedPageDataOf(content.site, structure, options);
	const pages = new PageMaker(content, structure, shared);

	const routes = new Map<string, Route>();
	const read: ReadBody = (entry) => content.body(entry.id);
	const isLive = (path: string): boolean =>
		routes.has(path) || routes.has(`${path}/`) || reserved.has(path) || isReservedPath(path);
	const redirects = lazy(() =>
		mergeRedirects(
			configured,
			structure.itemRedirects,
			wordpressRedirects(content.site, structure.index.path, options),
			isLive,
		),
	);

	const addPage: AddPage = (path, view, make) => {
		routes.set(path, new LazyPageRoute(path, view, make, read));
	};
	const addFile: AddFile = (path, make) => {
		routes.set(path, fileRoute(path, make, read));
	};

	addPages(addPage, pages, structure, options.search);
	addFiles(addFile, pages, structure, shared, redirects);
	reserved.forEach((path) => routes.delete(path));

	const replaced =
		reserved.size > 0 ? structure.entries.filter(({ path }) => reserved.has(path)) : [];
	const warnings = [
		...structure.warnings,
		...replaced.map(
			(entry) => `The project's own page at ${entry.path} replaces the ${nameOf(entry)}.`,
		),
		...configured
			.filter(({ from }) => isLive(from))
			.map(({ from }) => `The redirect from ${from} is left out: the site has a page there.`),
	];

	const failures = new Map(structure.pathless.map(({ id }) => [id, PATH_TAKEN]));

	return { routes, redirects, warnings, failures };
}

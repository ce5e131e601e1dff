import type { Content, Entry, StoredBody } from '../prepare/content.ts';
import { isReservedPath, pageFile, PATHS, spell, withoutSlash } from '../urls/paths.ts';
import { hasWords } from '../words/words.ts';
import { Catalog } from './catalog/catalog.ts';
import { linkTo } from './pages/categories.ts';
import { feeds } from './files/feeds.ts';
import { hostFile } from './hosts/hosts.ts';
import type { ItemIndex } from './catalog/item-index.ts';
import { Items } from './catalog/items.ts';
import { lazy } from './lazy.ts';
import { LazyFileRoute, LazyPageRoute, type TextFile } from './lazy-route.ts';
import type { ReadBody } from './pages/page-maker.ts';
import { addPages, forwardingPage } from './pages/pages.ts';
import { isTooLong, LENGTH_LIMITS } from './structure/file-tree.ts';
import { nameOf } from './structure/path-claims.ts';
import type { Answers } from './catalog/questions.ts';
import { configuredRedirects } from './redirects/configured.ts';
import { type FindLive, mergeRedirects } from './redirects/merge.ts';
import { reviser } from './revising.ts';
import type { Plan, PlanOptions } from './route.ts';
import { sharedIn, sharedPageDataOf, type SharedPageData } from './pages/shared-page-data.ts';
import { robots, sitemaps } from './files/sitemap.ts';
import { newestFirst, structureOf, type SiteStructure } from './structure/structure.ts';
import { Versions } from './versions.ts';

const PATH_TAKEN = 'Another page of the public site has the same address. Change this item’s slug.';
const PATH_TOO_LONG = `Its address is too long for the public site, which takes ${LENGTH_LIMITS}. Shorten its slug, or a parent’s.`;

/** Lists the files from which hosts read redirects. Each keeps the project's own rules. */
function hostFiles(planned: Pick<Plan, 'routes' | 'redirects'>, options: PlanOptions): TextFile[] {
	const hosts = {
		[PATHS.redirects]: options.staticHost === 'netlify' ? 'netlify' : 'cloudflare',
		[PATHS.htaccess]: 'apache',
	} as const;

	return Object.entries(hosts).map(([path, host]) => ({
		path,
		make: (own) => hostFile(host, planned, options, own).text,
		takesOwn: true,
	}));
}

/** Maps each path that the project builds itself, without its slash, to the path as the site spells it. */
function reservedPaths({ reserved, trailingSlash }: PlanOptions): Map<string, string> {
	return new Map(
		reserved
			.map((path) => (/^\/404\/?$/.test(path) ? PATHS.notFound : path))
			.map((path) => [
				withoutSlash(path),
				path.endsWith('/') ? spell(path, true, trailingSlash) : path,
			]),
	);
}

/** Makes the function that gives the items of one structure, in any of their versions. */
function itemsIn(
	content: Content,
	structure: SiteStructure,
	shared: SharedPageData,
): (versions: Versions) => Items {
	const withoutPage = new Set([...structure.pathless, ...structure.redirected].map(({ id }) => id));
	const links = new Map(content.sources?.links.map((entry) => [entry.id, entry]));
	const { types, taxonomies } = content.site;
	const termLinks = lazy(
		() =>
			new Map(
				structure.listings.flatMap(({ term, ...listing }) =>
					term ? [[term.id, { id: term.id, ...linkTo(listing, shared) }]] : [],
				),
			),
	);

	return (versions) =>
		new Items({
			shared,
			entries: lazy(() => {
				const entries = structure.entries.map(versions.of);

				return links.size > 0 ? [...entries, ...links.values()].sort(newestFirst) : entries;
			}),
			versions: versions.content.entries,
			entry: (id) => (withoutPage.has(id) ? undefined : (versions.find(id) ?? links.get(id))),
			body: (id) => versions.content.body(id),
			types: types.map(({ name }) => name),
			taxonomies,
			termLinks,
		});
}

/** Reads bodies. That of an item with pages of comments is kept, since those pages come one after another. */
function bodyReader(versions: Versions, { commentPaths }: SiteStructure): ReadBody {
	let last: { entry: Entry; body: StoredBody } | undefined;

	return (entry) => {
		const { content } = versions;

		if (!commentPaths.has(entry.id)) {
			return content.body(entry.id);
		}

		last = last?.entry === entry ? last : { entry, body: content.body(entry.id) };

		return last.body;
	};
}

/** Finds the page at a path, however its ending is spelled, or else the 404 page. */
function viewAt(routes: Plan['routes'], path: string): Answers['view'] {
	const bare = withoutSlash(path);
	const route = [path, `${bare}/`, bare, PATHS.notFound]
		.map((each) => routes.get(each))
		.find((each) => each?.kind === 'page');

	return route && { page: route.page(), status: route.path === PATHS.notFound ? 404 : 200 };
}

/**
 * Plans every output path of the site. Only the paths are worked out now; a route's data and digest
 * are made when asked for. Throws if `options.redirects` is faulty. `warn` is told of faults that only
 * show once a page asks a question.
 */
export function plan(
	content: Content,
	options: PlanOptions,
	warn: (message: string) => void = console.warn,
): Plan {
	const configured = configuredRedirects(options.redirects, options);
	const reserved = reservedPaths(options);
	const structure = structureOf(content, options);
	const shared = sharedPageDataOf(content, structure, options);
	const versions = new Versions(content);
	const itemsOf = itemsIn(content, structure, shared);
	const items = itemsOf(versions);

	const routes = new Map<string, LazyPageRoute | LazyFileRoute>();
	const reader = { versions, body: bodyReader(versions, structure) };
	const findRoute = (path: string): string | undefined =>
		[withoutSlash(path), `${withoutSlash(path)}/`].find((each) => routes.has(each));
	const findLive: FindLive = (path) =>
		findRoute(path) ??
		reserved.get(withoutSlash(path)) ??
		(isReservedPath(path) ? path : undefined);
	const redirects = lazy(() => mergeRedirects(content, structure, configured, findLive, options));
	const tagsOf = (entry: Entry): string[] =>
		shared.taxonomies.flatMap(({ name }) => items.termsOf(entry, name).map(({ label }) => label));

	addPages(
		(path, view, make) => routes.set(path, new LazyPageRoute(path, view, make, reader)),
		versions,
		structure,
		items,
	);

	for (const file of [
		...structure.languages.flatMap((part) =>
			feeds(versions, part, sharedIn(shared, part.language.slug), tagsOf),
		),
		...sitemaps(structure, items, options.ownPages),
		...(routes.has(PATHS.home) || reserved.has('') ? [] : forwardingPage(structure, shared)),
		{ path: PATHS.robots, make: () => robots(shared) },
		// GitHub Pages would otherwise drop the folders whose names start with an underscore.
		{ path: PATHS.noJekyll, make: () => '' },
		...hostFiles({ routes, redirects }, options),
	]) {
		if (structure.claims.takeFile(file.path, `file ${file.path}`)) {
			routes.set(file.path, new LazyFileRoute(file, reader));
		}
	}

	reserved.forEach((path) => routes.delete(findRoute(path) ?? path));

	const replaced =
		reserved.size > 0
			? structure.entries.filter(({ path }) => reserved.has(withoutSlash(path)))
			: [];
	const warnings = [
		...structure.claims.warnings,
		...structure.warnings,
		...structure.languages
			.filter(({ language }) => !hasWords(language.language, options.words))
			.map(
				({ language }) =>
					`Chisel has no words in ${language.language}, so the site's own are in English. ` +
					'Give yours in the option "words" of chisel().',
			),
		...replaced.map(
			(entry) => `The project's own page at ${entry.path} replaces the ${nameOf(entry, content)}.`,
		),
		...configured
			.filter(({ from }) => findLive(from) !== undefined)
			.map(({ from }) => `The redirect from ${from} is left out: the site has a page there.`),
	];

	const inWordPress = ({ source }: Pick<Entry, 'source'>): boolean => !source;
	const failures = new Map(
		structure.pathless
			.filter(inWordPress)
			.map(({ id, path }) => [id, isTooLong(pageFile(path)) ? PATH_TOO_LONG : PATH_TAKEN]),
	);

	const redirected = structure.redirected.filter(inWordPress).map(({ id }) => id);
	const catalogOptions = {
		trailingSlash: options.trailingSlash,
		homeSeo: Object.fromEntries(
			structure.languages.map(({ homePath, homeSeo }) => [homePath, homeSeo]),
		),
		viewAt: (path: string) => viewAt(routes, path),
		warn,
	};
	const firstPages = {
		main: structure.languages.flatMap(({ homePath, index }) => [homePath, index.start]),
		archives: structure.listings.map(({ start }) => start),
	};
	const revisionTo = reviser(structure, items, versions);
	let firstIndex: ItemIndex | undefined;

	function planOf(version: Content): Plan {
		const catalog = lazy(() => {
			const made = new Catalog(itemsOf(new Versions(version)), catalogOptions, firstIndex);

			firstIndex ??= made.index;

			return made;
		});

		return { routes, redirects, warnings, failures, redirected, catalog, firstPages, revise };
	}

	function revise(next: Content): Plan | undefined {
		const revision = revisionTo(next);

		return revision && { ...planOf(next), revision };
	}

	return planOf(content);
}

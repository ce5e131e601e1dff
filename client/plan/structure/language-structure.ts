import type { ListingSeo } from '../../prepare/content.ts';
import type { PlacedEntry } from './placed-entry.ts';
import { allCategoriesPath, asFolder, inFolder, pageFile, PATHS } from '../../urls/paths.ts';
import {
	type Archive,
	dateAndAuthorArchives,
	inHandOrder,
	postIndex,
	sourceArchives,
	typeArchives,
} from './archives.ts';
import type { SiteLanguage } from './languages.ts';
import type { Listing, Placer } from './listings.ts';

/** How many categories the category navigation has room for. */
export const CATEGORIES_IN_NAVIGATION = 8;

/** Says which listings one language has, and at which paths. */
export interface LanguageStructure {
	language: SiteLanguage;
	/** The language's items that belong in lists, by type. */
	byType: Map<string, PlacedEntry[]>;
	/** The language's other items. */
	unlisted: PlacedEntry[];
	index: Listing;
	/** The post index, and then the archives. */
	listings: Listing[];
	/** The path of the front page, or else that of the language's folder. */
	homePath: string;
	/** Whether the latest posts stand in for a front page. */
	latestAtHome: boolean;
	/** What an SEO plugin says of the home page, when that shows the latest posts. */
	homeSeo: ListingSeo | undefined;
	/** The path of the list of all categories, if one is needed. */
	categoriesPath: string | null;
	/** The path of the search page, or `null` when search is off. */
	searchPath: string | null;
	/** The paths of the archives from which WordPress sends visitors to its home page. */
	leadHome: string[];
}

/** What the whole site knows before any language has its listings. */
export interface PlacedItems {
	/** The items that have a path, newest first. */
	entries: PlacedEntry[];
	redirected: PlacedEntry[];
	termArchives: Archive[];
}

/** Works out the listings of one language. */
export function languageStructureOf(
	language: SiteLanguage,
	items: PlacedItems,
	placer: Placer,
): LanguageStructure {
	const { content, claims, languages, rules, options } = placer;
	const { folder } = language;
	const entries =
		languages.all.length > 1
			? items.entries.filter((entry) => languages.of(entry) === language)
			: items.entries;
	const byType = Map.groupBy(
		entries.filter(({ unlisted }) => !unlisted),
		({ type }) => type,
	);

	byType.forEach((list, type) => byType.set(type, inHandOrder(list)));

	const posts = byType.get('post') ?? [];
	const pages = byType.get('page') ?? [];
	const searchPath = placer.spell(searchPathIn(folder, items, placer));
	const hasSearch = options.search && claims.take(searchPath, 'search page');

	const frontPage = language.slug && entries.find(({ id }) => id === language.frontPage);
	const isHomeFree = !frontPage && !claims.has(folder);
	const latestPath = isHomeFree ? placer.claim(folder, 'home page') : undefined;
	const homeSeo = latestPath ? content.listingSeo.get(folder) : undefined;

	const blogPath = inFolder(folder, PATHS.blog);
	const postsPage =
		pages.find(({ id }) => id === language.postsPage) ??
		pages.find(({ path }) => asFolder(path) === blogPath);
	const introduction = postsPage && content.entries.get(postsPage.id);
	const index = placer.place(postIndex(posts, introduction, blogPath, language), language);

	// The post index is the posts page, or else the rest of the list that the home page starts.
	index.noindex ||= introduction?.seo.noindex === true || homeSeo?.noindex === true;

	const linked = [content.site, ...items.entries]
		.flatMap(({ archives }) => archives)
		.filter(({ path }) => languages.at(path) === language);
	const optional = dateAndAuthorArchives(
		content.site,
		{ entries, posts, linked },
		language,
		languages,
	);
	const stateOf = (archive: Archive): unknown => placer.seoOf(archive, language)?.switchedOff;
	const terms = items.termArchives.filter(({ term }) => languages.of(term) === language);
	const isDefault = language === languages.all[0];

	const archives = [
		...typeArchives(content, byType, language, isDefault),
		...(isDefault ? sourceArchives(content, byType, language) : []),
		...terms,
		// Nobody has asked for most of these, so one whose path is taken is no fault.
		...optional.filter((archive) => !stateOf(archive) && !claims.has(archive.path)),
	]
		.filter(({ path }) => !rules.takes(placer.spell(path)))
		.filter(({ path, name }) => claims.fits(pageFile(placer.spell(path)), name))
		.map((archive) => placer.place(archive, language));

	const categoriesPath =
		terms.filter(({ term }) => term?.taxonomy === 'category').length > CATEGORIES_IN_NAVIGATION &&
		placer.claim(allCategoriesPath(index.path), 'list of categories');

	return {
		language,
		byType,
		unlisted: entries.filter(({ unlisted }) => unlisted),
		index,
		listings: [index, ...archives],
		homePath: frontPage ? frontPage.path : (latestPath ?? placer.spell(folder)),
		latestAtHome: latestPath !== undefined,
		homeSeo,
		categoriesPath: categoriesPath || null,
		searchPath: hasSearch ? searchPath : null,
		leadHome: optional.filter((each) => stateOf(each) === 'redirects').map(({ path }) => path),
	};
}

/** Gives the path of a language's search page, which moves aside for an item. */
function searchPathIn(folder: string, { redirected }: PlacedItems, { claims }: Placer): string {
	const usual = inFolder(folder, PATHS.search);
	const isTaken = claims.has(usual) || redirected.some(({ path }) => asFolder(path) === usual);

	return isTaken ? inFolder(folder, PATHS.searchAside) : usual;
}

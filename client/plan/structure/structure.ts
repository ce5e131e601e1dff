import type { Content } from '../../prepare/content.ts';
import type { PlacedEntry } from './placed-entry.ts';
import { termArchives } from './archives.ts';
import { commentPathsOf } from '../pages/comments.ts';
import { type LanguageStructure, languageStructureOf } from './language-structure.ts';
import { Languages } from './languages.ts';
import { type Listing, type NumberedPath, Placer } from './listings.ts';
import { byCodeUnit } from '../locale.ts';
import { PathClaims } from './path-claims.ts';
import { configuredRedirects } from '../redirects/configured.ts';
import { type ItemRedirect, itemRedirects } from '../redirects/elsewhere.ts';
import { type Rules, rulesOf } from '../redirects/rules.ts';
import type { PlanOptions } from '../route.ts';

/** Says which items and listings the site has and at which paths, with every clash settled. */
export interface SiteStructure {
	/** The items that have a path, newest first. */
	entries: PlacedEntry[];
	/** The items that have no page, because their path is taken or too long. */
	pathless: PlacedEntry[];
	/** The items that have no page, because a redirect rule has their path. */
	redirected: PlacedEntry[];
	/** The part of the site that each language has, the default language's first. */
	languages: [LanguageStructure, ...LanguageStructure[]];
	/** The listings of all languages. */
	listings: Listing[];
	/** The pages of comments of each item that has several, by ID. */
	commentPaths: Map<number, NumberedPath[]>;
	itemRedirects: ItemRedirect[];
	rules: Rules;
	claims: PathClaims;
	/** The warnings besides those of `claims`. */
	warnings: string[];
}

/** Compares two items for a list by date. */
export function newestFirst(a: PlacedEntry, b: PlacedEntry): number {
	return byCodeUnit(b.event?.start ?? b.date, a.event?.start ?? a.date) || b.id - a.id;
}

/**
 * Gives each item its path, and lists those that got one, and those that did not. In a clash a page
 * beats a post, a post beats any other type, and otherwise the older item wins.
 */
function placeEntries(
	entries: PlacedEntry[],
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

/** Works out the structure of the site from its content. */
export function structureOf(content: Content, options: PlanOptions): SiteStructure {
	const { site } = content;
	const rules = rulesOf(site, options);
	const claims = new PathClaims(content, options.publicFiles);

	const { redirected = [], shown = [] } = Object.groupBy(
		[...content.entries.values()].sort(newestFirst),
		({ path }) => (rules.takes(path) ? 'redirected' : 'shown'),
	);
	const { entries, pathless } = placeEntries(shown, claims);
	const languages = new Languages(site, entries, options.words);
	const placer = new Placer({ content, options, languages, claims, rules });

	const elsewhere = itemRedirects(
		site.elsewhere,
		configuredRedirects(options.redirects, options),
		options,
	);
	const redirects = elsewhere.redirects.filter(({ from }) =>
		claims.take(from, 'item that leads elsewhere'),
	);

	const listed = entries.filter(({ unlisted }) => !unlisted);
	const items = {
		entries,
		redirected,
		termArchives: site.taxonomies.flatMap((taxonomy) => termArchives(taxonomy, listed, languages)),
	};
	const parts = languages.all.map((language) => languageStructureOf(language, items, placer));

	return {
		entries,
		pathless,
		redirected,
		languages: parts as SiteStructure['languages'],
		listings: parts.flatMap(({ listings }) => listings),
		commentPaths: commentPathsOf(entries, placer),
		itemRedirects: redirects,
		rules,
		claims,
		warnings: [...elsewhere.warnings, ...rules.warnings],
	};
}

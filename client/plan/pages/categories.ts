import { hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import { alphabetical } from '../locale.ts';
import type { CategoryLink, Link } from '../page.ts';
import {
	CATEGORIES_IN_NAVIGATION,
	type LanguageStructure,
} from '../structure/language-structure.ts';
import type { Listing } from '../structure/listings.ts';

/** Makes a link to the first page of a listing. */
export function linkTo(listing: Listing, address: SiteAddress): Link {
	return { label: listing.title, href: hrefOf(listing.start, address) };
}

/** Sorts listings by title, in the alphabetical order of a language. */
export function byTitle(listings: readonly Listing[], language: string): Listing[] {
	const compare = alphabetical(language);

	return listings.toSorted((a, b) => compare(a.title, b.title));
}

function categoriesOf({ listings, language: { language } }: LanguageStructure): Listing[] {
	return byTitle(
		listings.filter(({ term }) => term?.taxonomy === 'category'),
		language,
	);
}

/**
 * Makes the category navigation: the largest categories, and a link to the rest. Every post shows
 * this list, so sizes are compared in powers of two. Otherwise two categories of about one size
 * would swap places with each new post, and every post would be rendered again.
 */
export function categoryNavigation(structure: LanguageStructure, address: SiteAddress): Link[] {
	const categories = categoriesOf(structure);
	const size = ({ entries }: Listing): number => Math.floor(Math.log2(entries.length + 1));
	const largest = new Set(
		categories.toSorted((a, b) => size(b) - size(a)).slice(0, CATEGORIES_IN_NAVIGATION),
	);
	const links = categories
		.filter((category) => largest.has(category))
		.map((category) => linkTo(category, address));

	if (structure.categoriesPath !== null) {
		links.push({
			label: structure.language.words.allCategories,
			href: hrefOf(structure.categoriesPath, address),
		});
	}

	return links;
}

/** Makes the nested list of every category, with the number of items in each. */
export function categoryTree(structure: LanguageStructure, address: SiteAddress): CategoryLink[] {
	const categories = categoriesOf(structure);
	const ids = new Set<unknown>(categories.map(({ term }) => term?.id));
	const byParent = Map.groupBy(categories, ({ term }) =>
		ids.has(term?.parent) ? term?.parent : null,
	);

	function below(parent: number | null | undefined): CategoryLink[] {
		return (byParent.get(parent) ?? []).map((category) => ({
			...linkTo(category, address),
			count: category.entries.length,
			children: below(category.term?.id),
		}));
	}

	return below(null);
}

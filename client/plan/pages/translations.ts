// Leads from a page to the same page in the site's other languages.

import type { Entry } from '../../prepare/content.ts';
import { hrefOf, urlOf } from '../../urls/encoding.ts';
import { PATHS } from '../../urls/paths.ts';
import { codeOf } from '../../words/words.ts';
import { isNoindex } from './entry.ts';
import { oncePer } from '../lazy.ts';
import type { Listing } from '../structure/listings.ts';
import type { Alternate, OwnPage, Page } from '../page.ts';
import type { SharedPageData } from './shared-page-data.ts';

import type { SiteStructure } from '../structure/structure.ts';

/** A page in one language. */
export interface Translation {
	slug: string | undefined;
	path: string;
	noindex?: boolean;
}

/** Lists each language's home page. */
export function homePages({ languages = [] }: SharedPageData): Translation[] {
	return languages.map(({ slug, homePath }) => ({ slug, path: homePath }));
}

/** Lists each language's search page, or its list of categories. */
export function fixedPages(
	page: 'searchPath' | 'categoriesPath',
	site: SiteStructure,
): Translation[] {
	return site.languages.flatMap(({ language: { slug }, [page]: path }) =>
		path ? { slug, path } : [],
	);
}

const bySubject = oncePer(({ listings }: SiteStructure) =>
	Map.groupBy(listings, ({ subject }) => subject),
);

/** Lists the first page of a listing, and of each translation of it. */
export function translationsOfListing({ subject }: Listing, site: SiteStructure): Translation[] {
	const listings = site.languages.length > 1 ? bySubject(site).get(subject) : undefined;

	return (
		listings?.map(({ language, start, noindex }) => ({
			slug: language.slug,
			path: start,
			noindex,
		})) ?? []
	);
}

/** Lists an item and its translations. `find` gives an item that has a page. */
export function translationsOf(
	entry: Entry,
	find: (id: number) => Entry | undefined,
	shared: SharedPageData,
): Translation[] {
	if (!shared.languages) {
		return [];
	}

	if (shared.languages.some(({ homePath }) => homePath === entry.path)) {
		return homePages(shared);
	}

	return [entry, ...Object.values(entry.translations ?? {}).flatMap((id) => find(id) ?? [])].map(
		(each) => ({ slug: each.language, path: each.path, noindex: isNoindex(each) }),
	);
}

/** Lists a page's `hreflang` links. The country is dropped, unless two languages differ only in it. */
export function alternatesOf(translations: Translation[], shared: SharedPageData): Alternate[] {
	const { languages = [] } = shared;
	const alternates = languages.flatMap(({ slug, language }) => {
		const page = translations.find((each) => each.slug === slug && !each.noindex);
		const isShared =
			languages.filter((each) => codeOf(each.language) === codeOf(language)).length > 1;

		return page
			? { hreflang: isShared ? language : codeOf(language), href: urlOf(page.path, shared) }
			: [];
	});
	const [first] = languages;
	const leadsHere =
		first?.folder !== PATHS.home && translations.some(({ path }) => path === first?.homePath);

	if (alternates.length < 2) {
		return [];
	}

	return leadsHere
		? [...alternates, { hreflang: 'x-default', href: urlOf(PATHS.home, shared) }]
		: alternates;
}

/**
 * Gives a page its language switcher and its `hreflang` links. Only a first page gets those links, as
 * the later pages of two languages need not match.
 */
export function withTranslations<Made extends Page | OwnPage>(
	page: Made,
	translations: Translation[],
	shared: SharedPageData,
	isFirstPage = true,
): Made {
	if (!shared.languages || shared.languages.length === 1) {
		return page;
	}

	const languages = shared.languages.map(({ slug, label, language, homePath }) => ({
		slug,
		label,
		language,
		href: hrefOf(translations.find((each) => each.slug === slug)?.path ?? homePath, shared),
		isCurrent: slug === shared.site.languageSlug,
	}));
	const alternates = isFirstPage && !page.head.noindex ? alternatesOf(translations, shared) : [];

	return { ...page, languages, head: { ...page.head, alternates } };
}

import type { Content } from '../../prepare/content.ts';
import { hrefOf, type SiteAddress } from '../../urls/encoding.ts';
import { inFolder, PATHS, spell } from '../../urls/paths.ts';
import { sourceLabel, taxonomyLabel } from '../structure/archives.ts';
import { categoryNavigation } from './categories.ts';
import type { LanguageStructure } from '../structure/language-structure.ts';
import { openGraphLocale } from '../locale.ts';
import { menusOf } from './menus.ts';
import type { LanguageLink, Link, SiteDetails } from '../page.ts';
import type { PlanOptions } from '../route.ts';
import type { SiteStructure } from '../structure/structure.ts';

/**
 * The data that all pages of a language share. The data is plain JSON, because previews carry it to
 * another process.
 */
export interface SharedPageData extends SiteAddress {
	site: SiteDetails;
	homePath: string;
	categories: Link[];
	/** The taxonomies whose terms an item's page shows. */
	taxonomies: { name: string; label: string }[];
	/** The post types that, like pages, show no date, author or neighbours. */
	undatedTypes: string[];
	/** Whether the paths of archives end in a slash. */
	archivesHaveSlash: boolean;
	/** Present if the site has languages. The default one is first. */
	languages?: (Omit<LanguageLink, 'href' | 'isCurrent'> & { folder: string; homePath: string })[];
	/** The data of each other language, by slug. Only the default language's data has this. */
	others?: Partial<Record<string, SharedPageData>>;
}

/** Gives the data of one language, from that of the default language. */
export function sharedIn(shared: SharedPageData, slug: string | undefined): SharedPageData {
	return (
		(slug && shared.others && Object.hasOwn(shared.others, slug) && shared.others[slug]) || shared
	);
}

/** Works out the data that all pages share: the site's details, menus and category navigation. */
export function sharedPageDataOf(
	content: Content,
	structure: SiteStructure,
	options: PlanOptions,
): SharedPageData {
	const { site } = content;
	const [first, ...others] = structure.languages;
	const languages = structure.languages.map(({ homePath, language: each }) => {
		const { slug = '', label, language, folder } = each;

		return { slug, label, language, folder, homePath };
	});

	const dataOf = (part: LanguageStructure): SharedPageData => ({
		origin: options.origin,
		base: options.base,
		site: detailsOf(content, structure, part, options),
		homePath: part.homePath,
		categories: categoryNavigation(part, options),
		taxonomies: site.taxonomies
			.filter(({ name }) => name !== 'post_format')
			.map((each) => ({
				name: each.name,
				label: taxonomyLabel(each, part.language, part === first),
			})),
		archivesHaveSlash:
			spell(PATHS.blog, site.permalinks?.trailingSlash, options.trailingSlash) === PATHS.blog,
		undatedTypes: [
			'page',
			...site.types.filter((type) => type.hierarchical).map(({ name }) => name),
		],
		...(site.languages && { languages }),
	});

	return {
		...dataOf(first),
		others: Object.fromEntries(others.map((part) => [part.language.slug ?? '', dataOf(part)])),
	};
}

function detailsOf(
	{ site, sources: given }: Content,
	{ listings }: SiteStructure,
	{ language, index, homePath, searchPath }: LanguageStructure,
	address: SiteAddress,
): SiteDetails {
	const { slug, words, folder } = language;
	const blogHref = hrefOf(index.start, address);
	const feedHref = (path: string): string => hrefOf(inFolder(folder, path), address);
	const sources = given?.list.map(({ name, type, label }) => {
		const listing = listings.find(({ source }) => source === type);

		return {
			name,
			type,
			label: sourceLabel(label, words),
			href: listing ? hrefOf(listing.start, address) : null,
		};
	});

	return {
		name: language.name || new URL(address.origin).hostname,
		tagline: language.tagline,
		language: language.language,
		locale: openGraphLocale(language.language),
		...(slug && { languageSlug: slug }),
		direction: language.direction,
		words,
		icon: site.icon,
		homeHref: hrefOf(homePath, address),
		blogHref,
		searchHref: searchPath && hrefOf(searchPath, address),
		feeds: { rss: feedHref(PATHS.rss), atom: feedHref(PATHS.atom), json: feedHref(PATHS.json) },
		...menusOf(language, [{ label: words.blog, href: blogHref }, ...(sources ?? [])]),
		fields: site.fields ?? {},
		...(sources && { sources }),
	};
}

import type { Content, PreparedSite } from '../prepare/content.ts';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS, spell, withoutSlash } from '../urls/paths.ts';
import type { MenuItem } from '../wordpress/schema.ts';
import { categoryNavigation } from './categories.ts';
import { openGraphLocale } from './locale.ts';
import type { Link, MenuLink, SiteDetails } from './page.ts';
import type { PlanOptions } from './route.ts';
import type { SiteStructure } from './structure.ts';

/**
 * The data that all pages share. The data is plain JSON, because previews carry it to another
 * process.
 */
export interface SharedPageData extends SiteAddress {
	site: SiteDetails;
	categories: Link[];
	/** The taxonomies whose terms an item's page shows. */
	taxonomies: { name: string; label: string }[];
	/** The post types that, like pages, show no date, author or neighbours. */
	undatedTypes: string[];
	/** Whether the paths of archives end in a slash. */
	archivesHaveSlash: boolean;
}

function menuLink({ label, url, newTab, classes, children }: MenuItem): MenuLink {
	// Editors use `#` as the URL of a menu item that only holds a submenu.
	const href = url === '' || url === '#' ? null : url;

	return {
		label: label || 'Untitled',
		href,
		newTab,
		...(classes && { classes }),
		children: children.map(menuLink),
	};
}

/** Gives WordPress's main menu, with a link to each listing that it lacks. */
function mainMenu(site: PreparedSite, listings: Pick<MenuLink, 'label' | 'href'>[]): MenuLink[] {
	const links = site.menus[0]?.items.map(menuLink) ?? [];

	for (const { label, href } of listings) {
		if (
			href !== null &&
			!links.some((link) => withoutSlash(link.href ?? '') === withoutSlash(href))
		) {
			links.push({ label, href, newTab: false, children: [] });
		}
	}

	return links;
}

function footerMenu(site: PreparedSite): MenuLink[] {
	const menu = site.menus.find(({ locations }) => locations.some((name) => /footer/i.test(name)));

	return (menu?.items ?? [])
		.map((item) => menuLink({ ...item, children: [] }))
		.filter(({ href }) => href !== null);
}

/** Works out the data that all pages share: the site's details, menus and category navigation. */
export function sharedPageDataOf(
	{ site, sources: given }: Content,
	structure: SiteStructure,
	options: PlanOptions,
): SharedPageData {
	const blogHref = hrefOf(structure.index.start, options);
	const sources = given?.list.map(({ name, type, label }) => {
		const listing = structure.listings.find(({ source }) => source === type);

		return { name, type, label, href: listing ? hrefOf(listing.start, options) : null };
	});

	return {
		origin: options.origin,
		base: options.base,
		site: {
			name: site.name || new URL(options.origin).hostname,
			tagline: site.tagline,
			language: site.language,
			locale: openGraphLocale(site.language),
			direction: site.direction,
			icon: site.icon,
			homeHref: hrefOf(PATHS.home, options),
			blogHref,
			searchHref: structure.searchPath && hrefOf(structure.searchPath, options),
			feeds: {
				rss: hrefOf(PATHS.rss, options),
				atom: hrefOf(PATHS.atom, options),
				json: hrefOf(PATHS.json, options),
			},
			menu: mainMenu(site, [{ label: 'Blog', href: blogHref }, ...(sources ?? [])]),
			footerMenu: footerMenu(site),
			menus: Object.fromEntries(
				site.menus.flatMap(({ locations, items }) =>
					locations.map((location) => [location, items.map(menuLink)]),
				),
			),
			fields: site.fields ?? {},
			...(sources && { sources }),
		},
		categories: categoryNavigation(structure, site.language, options),
		taxonomies: site.taxonomies
			.filter(({ name }) => name !== 'post_format')
			.map(({ name, label }) => ({ name, label })),
		archivesHaveSlash:
			spell(PATHS.blog, site.permalinks?.trailingSlash, options.trailingSlash) === PATHS.blog,
		undatedTypes: [
			'page',
			...site.types.filter((type) => type.hierarchical).map(({ name }) => name),
		],
	};
}

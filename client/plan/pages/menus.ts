import { withoutSlash } from '../../urls/paths.ts';
import type { MenuItem } from '../../wordpress/schema.ts';
import type { SiteLanguage } from '../structure/languages.ts';
import type { MenuLink, SiteDetails } from '../page.ts';

/** Makes a language's menus. The main menu gets a link to each of `listings` that it lacks. */
export function menusOf(
	{ menus, words }: SiteLanguage,
	listings: Pick<MenuLink, 'label' | 'href'>[],
): Pick<SiteDetails, 'menu' | 'footerMenu' | 'menus'> {
	const menuLink = ({ label, url, newTab, classes, children }: MenuItem): MenuLink => ({
		label: label || words.untitled,
		// Editors use `#` as the URL of a menu item that only holds a submenu.
		href: url === '' || url === '#' ? null : url,
		newTab,
		...(classes && { classes }),
		children: children.map(menuLink),
	});
	const menu = menus[0]?.items.map(menuLink) ?? [];
	const footer = menus.find(({ locations }) => locations.some((name) => /footer/i.test(name)));

	for (const { label, href } of listings) {
		if (
			href !== null &&
			!menu.some((link) => withoutSlash(link.href ?? '') === withoutSlash(href))
		) {
			menu.push({ label, href, newTab: false, children: [] });
		}
	}

	return {
		menu,
		footerMenu: (footer?.items ?? [])
			.map((item) => menuLink({ ...item, children: [] }))
			.filter(({ href }) => href !== null),
		menus: Object.fromEntries(
			menus.flatMap(({ locations, items }) =>
				locations.map((location) => [location, items.map(menuLink)]),
			),
		),
	};
}

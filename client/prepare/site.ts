import type { MenuItem, Site } from '../wordpress/schema.ts';
import type { PreparedSite } from './content.ts';
import { rewriteData } from './html/urls.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';
import { prepareRules } from './redirect-rules.ts';

/**
 * Points the site's icon, menus, fields and redirects at the public site. `cdn` is the URL of a CDN that
 * mirrors the uploads folder.
 */
export async function prepareSite(
	site: Site,
	context: PrepareContext,
	cdn: string | null,
): Promise<PreparedSite> {
	const { homeElsewhere, uploads } = context.addresses;
	const links = new Links(context, '/');
	const languages = [];

	for (const language of site.languages ?? []) {
		languages.push({ ...language, menus: await prepareMenus(language.menus, links) });
	}

	if (site.languagesLeftOut) {
		context.warn(
			`languages with hosts of their own stay in WordPress: ${site.languagesLeftOut.join(', ')}. ` +
				'To publish them, have the language plugin put each language in a folder.',
		);
	}

	const menus = await prepareMenus(site.menus, links);

	const elsewhere = [];

	for (const { id, path, url, status, stays } of site.elsewhere ?? []) {
		const href = (!stays && (await links.link(url))) || url;

		elsewhere.push({ id, path, url, status, stays, href });
	}

	return {
		name: site.name,
		tagline: site.tagline,
		language: site.language,
		direction: site.direction,
		timezone: site.timezone,
		icon: site.icon && (await links.file(site.icon)),
		frontPage: site.frontPage,
		postsPage: site.postsPage,
		postsPerPage: site.postsPerPage,
		types: site.types,
		taxonomies: site.taxonomies,
		menus,
		...(site.languages && { languages }),
		fields: (await rewriteData(site.fields, links)) as Site['fields'],
		redirects: site.redirects,
		redirectRules: await prepareRules(site, links, context),
		permalinks: site.permalinks,
		feed: site.feed,
		pluginFeeds: site.pluginFeeds,
		pluginFolders: site.pluginFolders,
		wordpressHome: homeElsewhere,
		uploads: {
			path: uploads.path,
			url: uploads.url,
			fallback: cdn ? `${cdn}/` : (uploads.isElsewhere && uploads.url) || null,
		},
		elsewhere,
		archives: links.archives,
	};
}

async function prepareMenus(menus: Site['menus'], links: Links): Promise<Site['menus']> {
	const prepared = [];

	for (const menu of menus) {
		prepared.push({ ...menu, items: await prepareMenu(menu.items, links) });
	}

	return prepared;
}

/**
 * Rewrites a menu's links. A link to something that the public site lacks is left out, or stays as
 * the heading of its submenu.
 */
async function prepareMenu(items: MenuItem[], links: Links): Promise<MenuItem[]> {
	const prepared = [];

	for (const item of items) {
		const url = await links.link(item.url);
		const children = await prepareMenu(item.children, links);

		if (url !== null || children.length > 0) {
			prepared.push({ ...item, url: url ?? '', children });
		}
	}

	return prepared;
}

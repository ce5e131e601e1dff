import { spell } from '../urls/paths.ts';
import type { Item } from '../wordpress/schema.ts';
import type { Body, Entry, Picture } from './content.ts';
import { isPainted } from './css/painted.ts';
import { preparePluginCss } from './css/plugin-css.ts';
import { prepareCss, THEME_COLORS } from './css/stylesheets.ts';
import { prepareBody } from './html/body.ts';
import { parse, plainText } from './html/dom.ts';
import { pictureOf } from './html/images.ts';
import { rewriteData, rewriteFragment } from './html/urls.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';
import { eventOf, withPlayer } from './plugin-fields.ts';
import { preparePluginStyles, type StylesheetSource } from './plugin-styles.ts';
import { prepareSeo } from './seo.ts';

/**
 * An item that is prepared except for the site's stylesheets, which a preview inlines and a live page
 * links to.
 */
interface PreparedItem {
	entry: Omit<Entry, 'digest'>;
	/** The body, whose `stylesheets` and `css` belong after the site's stylesheets. */
	body: Body;
	/** The names of the site's stylesheets that the item needs. */
	needs: string[];
}

/**
 * Prepares an item's HTML, CSS, images and fields for the public site. Live pages and previews both
 * use this function.
 */
export async function prepareItem(
	item: Item,
	source: StylesheetSource,
	context: PrepareContext,
): Promise<PreparedItem> {
	const { featuredImage, enclosure, attachmentPages, bodyClasses = [] } = item;
	const event = eventOf(item);
	const isVisited = item.stylesheets !== undefined;
	const links = new Links(context, item.path);

	item.warnings.forEach((warning) => context.warn(warning));

	const plugins = await preparePluginStyles(item, source, context);

	/** Prepares a `<style>` element of the content, which on a visited page may be a plugin's. */
	async function prepareStyle(text: string): Promise<string> {
		if (!isVisited) {
			return prepareCss(text, links);
		}

		const { css, fontLinks, paints } = await preparePluginCss([text], bodyClasses, context);

		plugins.hrefs.unshift(...fontLinks);
		plugins.paints.push(...paints);
		return css;
	}

	const [{ html, sheets, elements }, image, shareImage] = await Promise.all([
		prepareBody(withPlayer(item), links, featuredImage !== null && !item.fullWidth, prepareStyle),
		featuredImage && picture(featuredImage, links),
		featuredImage && !item.protected && !item.seo.image && links.shareImage(featuredImage.url),
	]);
	const { jsonLd, ...seo } = await prepareSeo(item.seo, links, context);
	const body: Body = {
		// Every view already gives the whole width to a full alignment, and leaves its children alone.
		html: item.fullWidth ? `<div class="alignfull">${html}</div>` : html,
		stylesheets: plugins.hrefs,
		css: plugins.css + (await prepareCss(item.css, links)),
		caption: featuredImage?.caption ?? '',
		fields: (await rewriteData(item.fields, links)) as Body['fields'],
		...(isVisited && { bodyClasses }),
		...(item.fullWidth && { fullWidth: true }),
		...(item.hidesTitle && {
			titleIn: elements.some(({ name }) => name === 'h1') ? 'content' : 'none',
		}),
		...(jsonLd && { jsonLd }),
	};

	const entry = {
		id: item.id,
		type: item.type,
		slug: item.slug,
		path: spell(item.path, item.trailingSlash, context.trailingSlash),
		guid: item.guid,
		order: item.order,
		title: await rewriteFragment(item.title, links),
		titleText: item.titleText,
		description: item.description,
		excerpt: plainText(parse(item.excerpt)),
		date: item.date,
		published: item.published,
		modified: item.modified,
		author: item.author,
		parent: item.parent,
		sticky: item.sticky,
		protected: item.protected,
		...(item.unlisted && { unlisted: true }),
		...(item.hidesText && { hidesText: true }),
		...(event && { event }),
		...(enclosure && { enclosure: { ...enclosure, url: await links.file(enclosure.url) } }),
		...(attachmentPages && {
			attachmentPages: await Promise.all(
				attachmentPages.map(async ({ path, url }) => ({ path, url: await links.file(url) })),
			),
		}),
		image,
		...(shareImage && { shareImage: { ...shareImage, alt: featuredImage?.alt ?? '' } }),
		terms: Object.fromEntries(
			Object.entries(item.terms).map(([taxonomy, terms]) => [taxonomy, terms.map(({ id }) => id)]),
		),
		seo,
		archives: links.archives,
	};

	// A visited page's own stylesheets include those of its plugins' blocks.
	const blocks = item.blocks.filter((name) => !isVisited || name.startsWith('core/'));
	const keepsScheme = plugins.paints.length > 0 && isPainted(elements, plugins.paints);

	return { entry, body, needs: [...blocks, ...sheets, ...(keepsScheme ? [THEME_COLORS] : [])] };
}

async function picture(
	{ url, alt, width, height }: NonNullable<Item['featuredImage']>,
	links: Links,
): Promise<Picture> {
	const image = await links.image(url);
	const urls = image ? pictureOf(image) : { src: await links.file(url), srcset: null };

	// Ignore a stated width of 0 or 1, which WordPress gives to an SVG.
	const stated = width && height && width > 1 ? { width, height } : { width: null, height: null };

	return { ...urls, ...(image?.size ?? stated), alt };
}

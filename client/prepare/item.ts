import type { Item } from '../wordpress/schema.ts';
import type { Body, Entry, Picture } from './content.ts';
import { prepareCss } from './css/stylesheets.ts';
import { prepareBody } from './html/body.ts';
import { parse, plainText } from './html/dom.ts';
import { pictureOf } from './html/images.ts';
import { rewriteData, rewriteFragment } from './html/urls.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';

/**
 * An item that is prepared except for its stylesheets, which a preview inlines and a live page
 * links to.
 */
interface PreparedItem {
	entry: Omit<Entry, 'digest'>;
	body: Omit<Body, 'stylesheets'>;
	/** The names of the stylesheets that the item needs. */
	needs: string[];
}

/**
 * Prepares an item's HTML, CSS, images and fields for the public site. Live pages and previews both
 * use this function.
 */
export async function prepareItem(item: Item, context: PrepareContext): Promise<PreparedItem> {
	const { featuredImage, seo } = item;
	const links = new Links(context, item.path);

	item.warnings.forEach((warning) => context.warn(warning));

	const [{ html, sheets }, image] = await Promise.all([
		prepareBody(item.content, links, featuredImage !== null),
		featuredImage && picture(featuredImage, links),
	]);
	const body = {
		html,
		css: await prepareCss(item.css, links),
		caption: featuredImage?.caption ?? '',
		fields: (await rewriteData(item.fields, links)) as Body['fields'],
	};

	const entry = {
		id: item.id,
		type: item.type,
		slug: item.slug,
		path: item.path,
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
		image,
		terms: Object.fromEntries(
			Object.entries(item.terms).map(([taxonomy, terms]) => [taxonomy, terms.map(({ id }) => id)]),
		),
		seo: {
			...seo,
			canonical: seo.canonical && (await links.link(seo.canonical)),
			image: seo.image && (await links.file(seo.image)),
		},
		archives: links.archives,
	};

	return { entry, body, needs: [...item.blocks, ...sheets] };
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

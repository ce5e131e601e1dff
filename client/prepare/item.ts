import { spell } from '../urls/paths.ts';
import type { Item } from '../wordpress/schema.ts';
import { wordsFor } from '../words/words.ts';
import { prepareComments } from './comments.ts';
import type { Body, Entry, StoredBody } from './content.ts';
import { isPainted } from './css/painted.ts';
import { preparePluginCss } from './css/plugin-css.ts';
import { prepareCss, THEME_COLORS } from './css/stylesheets.ts';
import type { ItemRules } from './declarations.ts';
import { typedFields } from './fields.ts';
import { extractBlocks } from './html/block-marks.ts';
import { prepareBody } from './html/body.ts';
import { parse, plainText } from './html/dom.ts';
import { rewriteData, rewriteFragment } from './html/urls.ts';
import { Links } from './links/links.ts';
import type { PrepareContext } from './links/links.ts';
import { preparePicture } from './picture.ts';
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
	body: StoredBody;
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
	rules: ItemRules,
): Promise<PreparedItem> {
	const { featuredImage, enclosure, attachmentPages, bodyClasses = [] } = item;
	const event = eventOf(item);
	const isVisited = item.stylesheets !== undefined;
	const links = new Links(context, item.path);
	const { tags, overrides } = rules.words;
	const words = wordsFor(tags[item.language ?? ''] ?? tags[''] ?? 'en', overrides);
	const comments = item.comments && (await prepareComments(item.comments, item.path, context));

	item.warnings.forEach((warning) => context.warn(warning));

	const schema = rules.fields[item.type];
	const fields = schema && (await typedFields(item, schema, links));
	const unmarked = rules.blocks.unmarked.filter((name) => item.blocks.includes(name));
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

	const [{ html: marked, sheets, elements, marks }, image, shareImage] = await Promise.all([
		prepareBody(withPlayer(item), links, {
			hasFeaturedImage: featuredImage !== null && !item.fullWidth,
			prepareStyle,
			unmarkedBlocks: unmarked,
			words,
			pageInWordPress: context.addresses.formPageOf(item.id),
		}),
		featuredImage && preparePicture(featuredImage, links),
		featuredImage && !item.protected && !item.seo.image && links.shareImage(featuredImage.url),
	]);
	const { jsonLd, ...seo } = await prepareSeo(item.seo, links, context);

	// Every view already gives the whole width to a full alignment, and leaves its children alone.
	const whole = item.fullWidth ? `<div class="alignfull">${marked}</div>` : marked;
	const { html, blocks: ranges } = await extractBlocks(whole, marks, rules.blocks, links);
	const body: StoredBody = {
		html,
		...(ranges.length > 0 && { blocks: ranges }),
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
		...(comments && { comments: comments.pages }),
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
		...(item.language && { language: item.language, translations: item.translations }),
		...(comments && { comments: comments.summary }),
		...(event && { event }),
		...(fields && { fields, fieldsDigest: rules.fieldsDigest }),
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

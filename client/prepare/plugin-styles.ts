import type { Item } from '../wordpress/schema.ts';
import { type PluginCss, preparePluginCss } from './css/plugin-css.ts';
import type { PrepareContext } from './links/links.ts';

/** Some of an item's stylesheets that follow each other, and are served as one. */
export interface Bundle {
	hashes: string[];
	texts: string[];
	/**
	 * The item's body classes that the texts mention. Pages that differ only in others share a file.
	 */
	bodyClasses: string[];
}

/** Gives the text of plugins' stylesheets, and the files that pages share. */
export interface StylesheetSource {
	text(hash: string): Promise<string | undefined>;
	/**
	 * Gives the file for a bundle, with an `href` of `null` if the bundle has no rules. Without this
	 * method, all CSS is inlined.
	 */
	share?(bundle: Bundle): Promise<Omit<PluginCss, 'css'> & { href: string | null }>;
}

/** The plugins' styles of one page: files to link to, and then CSS to inline. */
export interface PluginStyles extends Omit<PluginCss, 'fontLinks'> {
	hrefs: string[];
}

/** The length up to which a stylesheet is not worth a request of its own. */
const SMALL = 2048;

/**
 * Prepares the plugins' stylesheets that an item lists, in their order. Each large stylesheet is a
 * file, and small neighbours share one. Small ones at the end, mostly the page's own, are inlined.
 */
export async function preparePluginStyles(
	{ stylesheets = [], bodyClasses = [] }: Item,
	source: StylesheetSource,
	context: PrepareContext,
): Promise<PluginStyles> {
	const bundles = await bundlesOf(stylesheets, bodyClasses, source);
	const endsSmall = bundles.at(-1)?.texts.every(isSmall) ?? false;
	const inlined = bundles.splice(source.share ? bundles.length - Number(endsSmall) : 0);
	const files = await Promise.all(bundles.flatMap((bundle) => source.share?.(bundle) ?? []));
	const inline = await preparePluginCss(
		inlined.flatMap(({ texts }) => texts),
		bodyClasses,
		context,
	);

	return {
		hrefs: [
			...new Set([...files, inline].flatMap(({ fontLinks }) => fontLinks)),
			...files.flatMap(({ href }) => href ?? []),
		],
		css: inline.css,
		paints: [...files, inline].flatMap(({ paints }) => paints),
	};
}

async function bundlesOf(
	hashes: string[],
	bodyClasses: string[],
	source: StylesheetSource,
): Promise<Bundle[]> {
	const groups: Omit<Bundle, 'bodyClasses'>[] = [];

	for (const hash of hashes) {
		const text = await source.text(hash);
		const last = groups.at(-1);

		if (text === undefined) {
			continue;
		}

		if (isSmall(text) && last?.texts.every(isSmall)) {
			last.hashes.push(hash);
			last.texts.push(text);
		} else {
			groups.push({ hashes: [hash], texts: [text] });
		}
	}

	return groups.map((group) => ({
		...group,
		bodyClasses: bodyClasses
			.filter((name) => group.texts.some((text) => text.includes(`.${name}`)))
			.sort(),
	}));
}

/** An import may bring in any amount, so a stylesheet with one does not count as small. */
function isSmall(text: string): boolean {
	return text.length <= SMALL && !/@import/i.test(text);
}

import type { Root } from 'postcss';
import parse from 'postcss-safe-parser';
import type { Site } from '../../wordpress/schema.ts';
import type { Links } from '../links/links.ts';
import { baseSheet, BUILT_IN_SHEETS } from './built-in-sheets.ts';
import { adaptColors, paletteOf } from './colors.ts';
import { scope } from './scope.ts';
import { rewriteCssValue } from './urls.ts';

/** One prepared stylesheet of the site. */
export interface Stylesheet {
	/**
	 * The name of the block that needs the stylesheet, or `global`, or the name of a built-in
	 * stylesheet.
	 */
	name: string;
	css: string;
}

/** A stylesheet that is parsed on demand, so that only one syntax tree at a time is in memory. */
interface LazySheet {
	name: string;
	root: () => Root;
}

/**
 * Prepares the site's stylesheets, in the order of WordPress's cascade. With `needs`, prepares only
 * the stylesheets of one page.
 */
export async function prepareStylesheets(
	css: Site['css'],
	links: Links,
	needs?: readonly string[],
): Promise<Stylesheet[]> {
	const global = parseCss(css.global);
	const palette = paletteOf(global);
	const builtIn = (name: string, text: string): LazySheet => ({
		name,
		root: () => parseCss(compact(text)),
	});
	const byBlock = (sheets: Record<string, string>): LazySheet[] =>
		Object.entries(sheets).map(([name, text]) => ({
			name,
			root: () => adaptColors(parseCss(text), palette),
		}));

	const lazySheets = [
		builtIn('base', baseSheet(palette)),
		builtIn('classic', BUILT_IN_SHEETS.classic),
		...byBlock(css.blocks),
		{ name: 'global', root: () => adaptColors(global, palette) },
		...byBlock(css.themed),
		builtIn('code', BUILT_IN_SHEETS.code),
	];
	const sheets = [];

	for (const { name, root } of needs ? sheetsFor(lazySheets, needs) : lazySheets) {
		sheets.push({ name, css: await finish(root(), links) });
	}

	return sheets.filter((sheet) => sheet.css.trim());
}

/** Picks the stylesheets that one page needs. */
export function sheetsFor<Sheet extends { name: string }>(
	sheets: readonly Sheet[],
	needs: readonly string[],
): Sheet[] {
	return sheets.filter(({ name }) => name === 'base' || name === 'global' || needs.includes(name));
}

/**
 * Prepares the CSS rules of one item. An editor chose their colours, so the colours are not
 * adapted.
 */
export async function prepareCss(css: string, links: Links): Promise<string> {
	return css.trim() ? finish(parseCss(css), links) : '';
}

/** Parses CSS, forgiving mistakes as browsers do. No source map is read from the disk. */
function parseCss(css: string): Root {
	return parse(css, { map: { prev: false } }) as Root;
}

function compact(css: string): string {
	return css.replace(/\s*([{};])\s*/g, '$1').trim();
}

/** Scopes a stylesheet, rewrites its URLs and drops its comments. */
async function finish(root: Root, links: Links): Promise<string> {
	const rewrites: Promise<unknown>[] = [];

	scope(root);
	root.walk((node) => {
		if (node.type === 'comment') {
			node.remove();
		} else if (node.type === 'decl' && /url\(|image-set\(/i.test(node.value)) {
			rewrites.push(rewriteCssValue(node.value, links).then((value) => (node.value = value)));
		} else if (node.type === 'atrule' && node.name === 'import') {
			const url = node.params.replace(/^(["']).*?\1/, 'url($&)');

			rewrites.push(rewriteCssValue(url, links).then((params) => (node.params = params)));
		}
	});
	await Promise.all(rewrites);

	// Escape `<` where it could end a `<style>` element. The escape means the same in CSS.
	return root.toString().replace(/<(?=\/style|!--)/gi, '\\3c ');
}

import type { Root } from 'postcss';
import type { Site } from '../../wordpress/schema.ts';
import type { Links } from '../links/links.ts';
import { baseSheet, BUILT_IN_SHEETS } from './built-in-sheets.ts';
import { adaptColors, paletteOf, themeColors } from './colors.ts';
import { scope } from './scope.ts';
import { parseCss, writeCss } from './syntax.ts';
import { rewriteCssValue, rewriteDeclarations } from './urls.ts';

/** The name of the stylesheet for a page whose content a plugin colours. */
export const THEME_COLORS = 'theme-colors';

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
		{ name: THEME_COLORS, root: () => themeColors(global) },
		{ name: 'global', root: () => adaptColors(global, palette) },
		...byBlock(css.themed),
		builtIn('code', BUILT_IN_SHEETS.code),
		builtIn('forms', BUILT_IN_SHEETS.forms),
		builtIn('fallbacks', BUILT_IN_SHEETS.fallbacks),
	];
	const sheets = [];

	for (const { name, root } of needs ? sheetsFor(lazySheets, needs) : lazySheets) {
		const text = await finish(root(), links);

		// The colour scheme is the one thing that is set outside the content, so it is added unscoped.
		sheets.push({
			name,
			css: name === THEME_COLORS ? `:root{color-scheme:${palette.scheme}}${text}` : text,
		});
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

function compact(css: string): string {
	return css.replace(/\s*([{};])\s*/g, '$1').trim();
}

/** Scopes a stylesheet, rewrites its URLs and drops its comments. */
async function finish(root: Root, links: Links): Promise<string> {
	scope(root);
	await rewriteDeclarations(root, links);

	for (const node of root.nodes) {
		if (node.type === 'atrule' && node.name === 'import') {
			node.params = await rewriteCssValue(node.params.replace(/^(["']).*?\1/, 'url($&)'), links);
		}
	}

	return writeCss(root);
}

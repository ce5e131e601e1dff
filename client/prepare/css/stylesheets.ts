import type { Root } from 'postcss';
import parse from 'postcss-safe-parser';
import type { Site } from '../../wordpress/schema.ts';
import type { Links } from '../links/links.ts';
import { adaptColors, paletteOf } from './colors.ts';
import { baseSheet, OWN_SHEETS } from './own-sheets.ts';
import type { OwnSheet } from './own-sheets.ts';
import { scope } from './scope.ts';
import { rewriteCssValue } from './urls.ts';

/** `name` is a block's, one of ours, or `global`. */
export interface Stylesheet {
	name: string;
	css: string;
}

/** All of the site's stylesheets, in the order of the cascade. */
export async function prepareStylesheets(css: Site['css'], links: Links): Promise<Stylesheet[]> {
	const global = parseCss(css.global);
	const palette = paletteOf(global);
	const blocks = Object.entries(css.blocks).map(([name, text]) => ({ name, root: parseCss(text) }));

	for (const { root } of [...blocks, { root: global }]) {
		adaptColors(root, palette);
	}

	const sheets = [
		{ name: 'base', root: parseCss(compact(baseSheet(palette))) },
		{ name: 'classic', root: parseCss(compact(OWN_SHEETS.classic)) },
		...blocks,
		{ name: 'global', root: global },
		{ name: 'code', root: parseCss(compact(OWN_SHEETS.code)) },
	];

	return Promise.all(
		sheets.map(async ({ name, root }) => ({ name, css: await finish(root, links) })),
	);
}

/** The stylesheets that one page needs. */
export function sheetsFor<Sheet extends { name: string }>(
	sheets: readonly Sheet[],
	needs: readonly (OwnSheet | (string & {}))[],
): Sheet[] {
	return sheets.filter(({ name }) => name === 'base' || name === 'global' || needs.includes(name));
}

/** Prepares the rules of one item. Their colours are the editor's own choice, so they stay. */
export async function prepareCss(css: string, links: Links): Promise<string> {
	return css.trim() ? finish(parseCss(css), links) : '';
}

/** Forgives mistakes, as browsers do, and reads no source map from the disk. */
function parseCss(css: string): Root {
	return parse(css, { map: { prev: false } }) as Root;
}

function compact(css: string): string {
	return css.replace(/\s*([{};])\s*/g, '$1').trim();
}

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

	// The escape means the same in CSS, and cannot end a `<style>` element.
	return root.toString().replace(/<(?=\/style|!--)/gi, '\\3c ');
}

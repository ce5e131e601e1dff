import { type AtRule, atRule, type ChildNode, type Root } from 'postcss';
import parseValue from 'postcss-value-parser';
import { Links, type PrepareContext } from '../links/links.ts';
import { scopeWithBody } from './body-rules.ts';
import { copyFonts, isFontStylesheet, keepWoff2 } from './fonts.ts';
import { paintedBy, type Requirement } from './painted.ts';
import { parseCss, writeCss } from './syntax.ts';
import { rewriteDeclarations } from './urls.ts';

/** Plugins' CSS, ready for the public site. */
export interface PluginCss {
	css: string;
	/** The URLs of the font services' stylesheets that a page must link to. */
	fontLinks: string[];
	/** What a page needs for the CSS to colour it. */
	paints: Requirement[];
}

const DEEPEST_IMPORT = 3;

/**
 * Prepares plugins' stylesheets as one: scoped to the content, with their imports in place and their
 * files on the public site. The colours are left as the plugin made them.
 */
export async function preparePluginCss(
	texts: readonly string[],
	bodyClasses: readonly string[],
	context: PrepareContext,
): Promise<PluginCss> {
	const home = new URL(context.addresses.urlOf('/'));
	const fontLinks: string[] = [];
	const paints: Requirement[] = [];

	/** `importers` holds the stylesheet's own URL first, and then those that led to it. */
	async function prepare(root: Root, importers: [URL, ...URL[]]): Promise<Root> {
		const imports: AtRule[] = [];

		root.walkAtRules(/^charset$/i, (rule) => void rule.remove());
		root.walkAtRules(/^import$/i, (rule) => void imports.push(rule));
		keepWoff2(root);
		paints.push(...paintedBy(root, bodyClasses));
		scopeWithBody(root, bodyClasses);
		await rewriteDeclarations(root, new Links(context, importers[0]));

		for (const rule of imports) {
			const { href, conditions } = readImport(rule);
			const url = href ? URL.parse(href, importers[0].href) : null;
			const imported = url && (await load(url, importers));

			rule.replaceWith(imported ? conditions.reduceRight(wrapIn, [...imported.nodes]) : []);
		}

		return root;
	}

	async function load(url: URL, importers: URL[]): Promise<Root | null> {
		if (isFontStylesheet(url, context)) {
			const fonts = await copyFonts(url, context);

			if (fonts) {
				scopeWithBody(fonts, []);
			} else {
				fontLinks.push(url.href);
			}

			return fonts;
		}

		const file = context.addresses.locate(url.href, home.href)?.file ?? url.href;

		if (!context.addresses.downloadUrl(new URL(file))) {
			context.warn(
				`the stylesheet ${url.href} is left out, because it would restyle the whole site. ` +
					`Add ${url.host} to mediaHosts to have it copied and confined to the content.`,
			);
			return null;
		}

		if (
			importers.length > DEEPEST_IMPORT ||
			importers.slice(0, -1).some(({ href }) => href === url.href)
		) {
			context.warn(
				`the stylesheet ${url.href} is left out: it is imported in a loop, or too deep.`,
			);
			return null;
		}

		const css = await context.fetchStylesheet(file);

		return css === null ? null : prepare(parseCss(css), [url, ...importers]);
	}

	const sheets = [];

	for (const text of texts) {
		sheets.push(writeCss(await prepare(parseCss(text), [home])).trim());
	}

	return { css: sheets.filter(Boolean).join('\n'), fontLinks, paints: [...new Set(paints)] };
}

type Condition = { name: string; params: string };

/** Reads an `@import`'s URL, and the at-rules that mean the same as its layer and conditions. */
function readImport({ params }: AtRule): { href: string | undefined; conditions: Condition[] } {
	const [first, ...rest] = parseValue(params).nodes;
	const conditions: Condition[] = [];
	let media = '';

	for (const node of rest) {
		const inner = node.type === 'function' ? parseValue.stringify(node.nodes) : '';

		if (node.value === 'layer') {
			conditions.push({ name: 'layer', params: inner });
		} else if (node.value === 'supports') {
			conditions.push({ name: 'supports', params: `(${inner})` });
		} else {
			media += parseValue.stringify(node);
		}
	}

	if (media.trim()) {
		conditions.unshift({ name: 'media', params: media.trim() });
	}

	return { href: first?.type === 'function' ? first.nodes[0]?.value : first?.value, conditions };
}

function wrapIn(nodes: ChildNode[], condition: Condition): ChildNode[] {
	return [atRule(condition).append(nodes)];
}

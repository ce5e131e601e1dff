import type { Declaration, Root, Rule } from 'postcss';
import { lightnessOf, type Scheme } from './lightness.ts';
import { isPageRule, outerRules } from './scope.ts';
import { parseCss } from './syntax.ts';

/** The colours of the theme's pages. */
export interface Palette {
	/** Whether the theme's page background is light or dark. */
	scheme: Scheme;
	text: string;
	/** The declarations of the theme's `:root` and `body`, including custom properties. */
	properties: Map<string, string>;
}

/** Matches the classes that WordPress uses for a colour that an editor picked for a block. */
const CHOSEN = /\.has-[\w-]+-(?:color|background)(?![\w-])/;
/** Matches a selector for links or headings in general, as opposed to those in a certain block. */
const LINK_OR_HEADING = /^(?::root )?(?::where\()?(?:a|h[1-6])(?![\w-])(?:[^ .]|(?<=,) )*$/;

/** Reads the page colours from a theme's global styles. */
export function paletteOf(root: Root): Palette {
	const page = new Map<string, string>();

	for (const rule of outerRules(root).filter((each) => each.parent === root && isPageRule(each))) {
		rule.walkDecls(({ prop, value }) => void page.set(prop, value));
	}

	const background = page.get('background-color') ?? page.get('background') ?? '';
	const scheme = lightnessOf(background, page) ?? 'light';

	return {
		scheme,
		text: page.get('color') ?? (scheme === 'light' ? '#000' : '#fff'),
		properties: page,
	};
}

/**
 * Adapts a theme's colours to a site that may be light or dark, whichever the theme is. Links and
 * headings take the site's colours. Other text keeps the theme's colour only when the site is in
 * the theme's scheme. A box whose background is in the theme's scheme gets the theme's text colour.
 */
export function adaptColors(root: Root, { scheme, text, properties }: Palette): Root {
	for (const rule of outerRules(root)) {
		const selectors = withoutExceptions(rule);

		if (isPageRule(rule) || selectors.some((selector) => CHOSEN.test(selector))) {
			continue;
		}

		const color = lastDeclaration(rule, /^color$/);
		const background = lastDeclaration(rule, /^background(?:-color)?$/);
		const surface = background && lightnessOf(background.value, properties);

		if (surface) {
			rule.append({ prop: 'color-scheme', value: scheme });

			if (!color && surface === scheme) {
				rule.append({ prop: 'color', value: text });
			}
		} else if (background && !/^(?:none|transparent|#0000|\s)+$/.test(background.value)) {
			continue;
		} else if (color && selectors.every((selector) => LINK_OR_HEADING.test(selector))) {
			color.remove();
		} else if (color && (lightnessOf(color.value, properties) ?? scheme) !== scheme) {
			const pair = [color.value, 'currentColor'];

			color.value = `light-dark(${(scheme === 'light' ? pair : pair.reverse()).join(',')})`;
		}
	}

	return root;
}

/**
 * Makes the rules that give links and headings the theme's colours back, for a page that keeps the
 * theme's scheme. The site's accent might not be readable on the backgrounds that a plugin paints.
 * Headings also inherit their font, which the plugin may have set further up.
 */
export function themeColors(global: Root): Root {
	const rules = outerRules(global).flatMap((rule) => {
		const color = lastDeclaration(rule, /^color$/);
		const isGeneral = withoutExceptions(rule).every((selector) => LINK_OR_HEADING.test(selector));

		return color && isGeneral ? [`${rule.selector}{${color.toString()}}`] : [];
	});

	return parseCss(
		`:where(a){color:inherit}:where(h1,h2,h3,h4,h5,h6){font-family:inherit}${rules.join('')}`,
	);
}

function withoutExceptions({ selectors }: Rule): string[] {
	return selectors.map((each) => each.replace(/:not\([^()]*\)/g, ''));
}

/** Finds the last declaration of a rule whose property matches a pattern. */
export function lastDeclaration(rule: Rule, property: RegExp): Declaration | undefined {
	return rule.nodes.findLast(
		(node): node is Declaration => node.type === 'decl' && property.test(node.prop),
	);
}

import type { Declaration, Root, Rule } from 'postcss';
import { lightnessOf, type Scheme } from './lightness.ts';
import { isPageRule, outerRules } from './scope.ts';

/** What the theme paints its pages with. */
export interface Palette {
	/** Whether its background is light or dark. */
	scheme: Scheme;
	text: string;
	/** The custom properties of its root. */
	properties: Map<string, string>;
}

/** A colour that the editor picked for a block, in the classes that WordPress has for it. */
const CHOSEN = /\.has-[\w-]+-(?:color|background)(?![\w-])/;
/** A link or a heading anywhere, as opposed to one in some block. */
const LINK_OR_HEADING = /^(?::root )?(?::where\()?(?:a|h[1-6])(?![\w-])(?:[^ .]|(?<=,) )*$/;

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
 * A theme's colours assume its own page, but the site's may be light or dark. So links and headings
 * take the site's colours, other text takes the theme's only on a page like the theme's, and a box
 * with a background like the theme's page gets the text that goes with it.
 */
export function adaptColors(root: Root, { scheme, text, properties }: Palette): Root {
	for (const rule of outerRules(root)) {
		const selectors = rule.selectors.map((each) => each.replace(/:not\([^()]*\)/g, ''));

		if (isPageRule(rule) || selectors.some((selector) => CHOSEN.test(selector))) {
			continue;
		}

		const color = last(rule, /^color$/);
		const background = last(rule, /^background(?:-color)?$/);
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

function last(rule: Rule, property: RegExp): Declaration | undefined {
	return rule.nodes.findLast(
		(node): node is Declaration => node.type === 'decl' && property.test(node.prop),
	);
}

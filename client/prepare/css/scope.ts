import type { Container, Declaration, Root, Rule } from 'postcss';
import selectorParser from 'postcss-selector-parser';
import type { Node, Selector } from 'postcss-selector-parser';

/** The class of the element that the site wraps an item's HTML in. */
export const WRAPPER = '.wp-content';

/** The wrapper has these too, so that it lays out its children as WordPress's own does. */
const WRAPPER_CLASSES = /\.(?:entry-content|is-layout-constrained|has-global-padding)(?![\w-])/;
const PAGE = /^(?:(?::root|html)\s+)?(?::where\()?(?::root|html|body)\)?$/i;
/** Of a rule for the whole page, only these say something about its content. */
const INHERITED =
	/^(?:--(?!wp-)|font|line-height|letter-spacing|word-|text-|hyphens|-\w+-font-smoothing)/;
const OLD_PSEUDO_ELEMENTS = /^:(?:before|after|first-letter|first-line)$/i;
const REMEMBERED_SELECTORS = 2000;

/** Most items have the same few layout rules. */
const remembered = new Map<string, string>();

/**
 * Confines a stylesheet to the wrapper. The condition is added in `:where()`, which has no
 * specificity, so the rules win and lose against each other just as they do in WordPress.
 */
export function scope(root: Root): void {
	for (const rule of outerRules(root)) {
		const page = rule.selectors.filter((selector) => PAGE.test(selector));
		const others = rule.selectors.filter((selector) => !PAGE.test(selector));

		if (page.length > 0) {
			splitPageRule(rule, page);
		}

		const scoped = others.map(scopeSelector).filter(Boolean);

		if (scoped.length > 0) {
			rule.selector = scoped.join(',');
		} else {
			rule.remove();
		}
	}
}

/** Style rules, less the steps of animations and the rules that are nested in others. */
export function outerRules(container: Container): Rule[] {
	return (container.nodes ?? []).flatMap((node) => {
		if (node.type === 'atrule') {
			return /keyframes$/i.test(node.name) ? [] : outerRules(node);
		}

		return node.type === 'rule' ? [node] : [];
	});
}

export function isPageRule(rule: Rule): boolean {
	return rule.selectors.some((selector) => PAGE.test(selector));
}

/** WordPress's custom properties stay on the page, where the site lines its title up by them. */
function splitPageRule(rule: Rule, selectors: string[]): void {
	const isBody = selectors.some((selector) => /body/i.test(selector));
	const declarations = rule.nodes.filter((node) => node.type === 'decl');
	const shared = declarations.filter(({ prop }) => prop.startsWith('--wp-'));

	// A root font size is there to define `rem`, which the wrapper cannot do.
	const inherited = declarations.filter(
		({ prop }) => INHERITED.test(prop) && (isBody || prop !== 'font-size'),
	);

	function add(selector: string, nodes: Declaration[]): void {
		if (nodes.length > 0) {
			rule.cloneBefore({ selector, nodes: [] }).append(nodes.map((node) => node.clone()));
		}
	}

	add(selectors.join(','), shared);
	// The wrapper stands for both `:root` and `body`, and the nearer of those must win.
	add(`${isBody ? 'div' : ''}:where(${WRAPPER})`, inherited);
}

/** Empty for a selector that does not parse, which a browser would drop too. */
function scopeSelector(selector: string): string {
	let scoped = remembered.get(selector);

	if (scoped === undefined) {
		try {
			scoped = selectorParser((list) => list.each(confine)).processSync(selector);
		} catch {
			scoped = '';
		}

		if (remembered.size >= REMEMBERED_SELECTORS) {
			remembered.clear();
		}

		// A copy, since a slice would keep its whole stylesheet in memory.
		remembered.set(structuredClone(selector), structuredClone(scoped));
	}

	return scoped;
}

function confine(selector: Selector): void {
	// WordPress puts these classes on `<body>`, and the site does not.
	selector.walkClasses((node) => {
		if (node.value === 'wp-embed-responsive') {
			node.value = WRAPPER.slice(1);
		} else if (node.value === 'rtl') {
			node.replaceWith(selectorParser.pseudo({ value: ':dir(rtl)' }));
		}
	});

	const subject = selector.nodes.slice(
		selector.nodes.findLastIndex(selectorParser.isCombinator) + 1,
	);
	const inside = WRAPPER_CLASSES.test(subject.join(''))
		? `${WRAPPER},${WRAPPER} *`
		: `${WRAPPER} *`;
	const condition = selectorParser.pseudo({ value: `:where(${inside})` });
	const pseudoElement = subject.find(isPseudoElement);

	if (pseudoElement) {
		selector.insertBefore(pseudoElement, condition);
	} else {
		selector.append(condition);
	}
}

function isPseudoElement({ type, value = '' }: Node): boolean {
	return type === 'pseudo' && (value.startsWith('::') || OLD_PSEUDO_ELEMENTS.test(value));
}

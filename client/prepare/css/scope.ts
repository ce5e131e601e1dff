import type { Container, Declaration, Root, Rule } from 'postcss';
import selectorParser from 'postcss-selector-parser';
import type { Node, Selector } from 'postcss-selector-parser';

/** The class of the element that the site wraps an item's HTML in. */
export const WRAPPER = '.wp-content';

/**
 * Matches the wrapper's other classes, with which the wrapper lays out its children as WordPress's
 * content element does.
 */
const WRAPPER_CLASSES = /\.(?:entry-content|is-layout-constrained|has-global-padding)(?![\w-])/;
const PAGE = /^(?:(?::root|html)\s+)?(?::where\()?(?::root|html|body)\)?$/i;
/** Matches the properties of a `:root` or `body` rule that the content inherits. */
export const INHERITED =
	/^(?:--(?!wp-)|font|line-height|letter-spacing|word-|text-|hyphens|-\w+-font-smoothing)/;
const OLD_PSEUDO_ELEMENTS = /^:(?:before|after|first-letter|first-line)$/i;
const REMEMBERED_SELECTORS = 2000;

/** Holds selectors that are already scoped, since most items have the same few layout rules. */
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

/**
 * Lists the style rules, without the steps of animations and the rules that are nested in other
 * rules.
 */
export function outerRules(container: Container): Rule[] {
	return (container.nodes ?? []).flatMap((node) => {
		if (node.type === 'atrule') {
			return /keyframes$/i.test(node.name) ? [] : outerRules(node);
		}

		return node.type === 'rule' ? [node] : [];
	});
}

/** Tells whether a rule styles the whole page: `:root`, `html` or `body`. */
export function isPageRule(rule: Rule): boolean {
	return rule.selectors.some((selector) => PAGE.test(selector));
}

/**
 * Splits a rule for the whole page. WordPress's custom properties stay on the page, because the
 * site lines its title up by them. Inherited properties move to the wrapper, and the rest are
 * dropped.
 */
function splitPageRule(rule: Rule, selectors: string[]): void {
	const isBody = selectors.some((selector) => /body/i.test(selector));
	const declarations = rule.nodes.filter((node) => node.type === 'decl');
	const shared = declarations.filter(({ prop }) => prop.startsWith('--wp-'));

	// Drop a root font size, whose purpose is to define `rem`, which the wrapper cannot do.
	const inherited = declarations.filter(
		({ prop }) => INHERITED.test(prop) && (isBody || prop !== 'font-size'),
	);

	function add(selector: string, nodes: Declaration[]): void {
		if (nodes.length > 0) {
			rule.cloneBefore({ selector, nodes: [] }).append(nodes.map((node) => node.clone()));
		}
	}

	add(selectors.join(','), shared);
	// The wrapper stands for both `:root` and `body`. The `div` adds specificity, so that a rule for
	// `body` wins.
	add(`${isBody ? 'div' : ''}:where(${WRAPPER})`, inherited);
}

/**
 * Confines one selector to the wrapper. Gives `''` for a selector that does not parse, which a
 * browser would drop too.
 */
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

		// Store copies, because a slice of a string would keep the whole stylesheet in memory.
		remembered.set(structuredClone(selector), structuredClone(scoped));
	}

	return scoped;
}

function confine(selector: Selector): void {
	// Replace the two classes that WordPress puts on `<body>`, since the site's `<body>` lacks them.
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

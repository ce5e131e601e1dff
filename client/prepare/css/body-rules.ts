import type { Root, Rule } from 'postcss';
import selectorParser from 'postcss-selector-parser';
import type { Node, Selector } from 'postcss-selector-parser';
import { INHERITED, outerRules, scope, WRAPPER } from './scope.ts';

/** Matches the properties of the page that the content shows besides the inherited ones. */
const PAGE_COLORS = /^(?:color$|background)/;

/** Says which element of the page a selector styles, and whether it can style nothing else. */
interface PageSubject {
	element: 'root' | 'body';
	isOnlyPage: boolean;
}

/**
 * Confines a plugin's stylesheet to the wrapper, as `scope` does, on a page whose `<body>` in
 * WordPress has these classes. The site's `<body>` needs none of them: each is made to match any
 * `<body>`, with the specificity that it had. What a rule gives the whole page, the wrapper gets.
 */
export function scopeWithBody(root: Root, bodyClasses: readonly string[]): void {
	const forWrapper: [Rule, string][] = [];

	for (const rule of outerRules(root)) {
		if (
			!/body|html|:root/i.test(rule.selector) &&
			!bodyClasses.some((name) => rule.selector.includes(name))
		) {
			continue;
		}

		const selectors = rule.selectors.map((selector) => resolve(selector, bodyClasses));
		const onPage = selectors.flatMap(({ text, subject }) =>
			subject ? [onWrapper(text, subject)] : [],
		);
		const declarations = rule.nodes.filter((node) => node.type === 'decl');
		const isBody = selectors.some(({ subject }) => subject?.element === 'body');
		// Drop a root font size, whose purpose is to define `rem`, which the wrapper cannot do.
		const kept = declarations.filter(
			({ prop }) =>
				(prop.startsWith('--') || INHERITED.test(prop) || PAGE_COLORS.test(prop)) &&
				(isBody || prop !== 'font-size'),
		);

		if (onPage.length > 0 && kept.length > 0) {
			const copy = rule.cloneBefore({ selector: WRAPPER, nodes: [] });

			forWrapper.push([copy.append(kept.map((node) => node.clone())), onPage.join(',')]);
		}

		rule.selectors = selectors
			.filter(({ subject }) => !subject?.isOnlyPage)
			.map(({ text }) => text);

		if (!rule.selector) {
			rule.remove();
		}
	}

	scope(root);

	// These selectors are set last, because `scope` would confine them to the inside of the wrapper.
	for (const [rule, selector] of forWrapper) {
		rule.selector = selector;
	}
}

/**
 * Makes the selector that styles the wrapper in place of the page. A rule for `<body>` wins over one
 * for the root, as it does by inheritance in WordPress.
 */
function onWrapper(selector: string, { element }: PageSubject): string {
	const page = selector.replace(/\.rtl(?![\w-])/g, ':dir(rtl)');

	return element === 'root' ? `:where(${page} ${WRAPPER})` : `${page} :where(${WRAPPER})`;
}

function resolve(
	selector: string,
	bodyClasses: readonly string[],
): { text: string; subject: PageSubject | null } {
	let subject: PageSubject | null = null;

	try {
		const text = selectorParser((list) => {
			subject = pageSubjectOf(list.first, bodyClasses);
			list.walkClasses((node) => {
				if (bodyClasses.includes(node.value)) {
					node.replaceWith(
						selectorParser.pseudo({
							value: `:is(${String(node).trim()},body)`,
							spaces: node.spaces,
						}),
					);
				}
			});
		}).processSync(selector);

		return { text, subject };
	} catch {
		// `scope` drops a selector that does not parse, as a browser would.
		return { text: selector, subject: null };
	}
}

function pageSubjectOf({ nodes }: Selector, bodyClasses: readonly string[]): PageSubject | null {
	const compound = nodes.slice(nodes.findLastIndex(selectorParser.isCombinator) + 1);
	const has = (pattern: RegExp): boolean =>
		compound.some((node) => pattern.test(String(node).trim()));
	const isBodyClass = (node: Node): boolean =>
		node.type === 'class' && bodyClasses.includes(node.value);

	if (compound.some(selectorParser.isPseudoElement)) {
		return null;
	}

	if (has(/^(?::where\()?body\)?$/i)) {
		return { element: 'body', isOnlyPage: true };
	}

	if (has(/^(?::where\()?(?:html|:root)\)?$/i)) {
		return { element: 'root', isOnlyPage: true };
	}

	return compound.length > 0 && compound.every(isBodyClass)
		? { element: 'body', isOnlyPage: false }
		: null;
}

// A plugin's colours were chosen for the theme's page, and text in them may vanish on a page of the
// other scheme. So a page keeps the theme's scheme if a plugin colours anything on it. Many plugins
// load their CSS on every page, so what counts is whether the page has what a rule selects.

import type { Element } from 'domhandler';
import type { AtRule, Root, Rule } from 'postcss';
import selectorParser from 'postcss-selector-parser';
import type { Node, Selector } from 'postcss-selector-parser';
import { classesOf } from '../html/dom.ts';
import { lastDeclaration } from './colors.ts';
import { lightnessOf } from './lightness.ts';
import { outerRules } from './scope.ts';

/** The names that a page must have for a selector to match, such as `.card h2 #top [role`. */
export type Requirement = string;

const NO_COLOR = /^(?:inherit|initial|unset|revert|currentcolor|transparent|none|#0000|0|\s)+$/i;
/** Matches the selectors for states and parts that say nothing of how the page's text looks. */
const INCIDENTAL = /:focus|::selection|::-(?:webkit|moz)-|placeholder/;
const ALWAYS_THERE = ['html', 'body', '.entry-content'];
const MOST_ALTERNATIVES = 32;

/**
 * Lists what a page needs for the stylesheet to colour it. A rule that sets both a text colour and a
 * plain background is readable on any page, so that rule only gets a colour scheme of its own.
 */
export function paintedBy(root: Root, bodyClasses: readonly string[]): Requirement[] {
	const given = [...ALWAYS_THERE, ...bodyClasses.map((name) => `.${name}`)];
	const requirements = new Set<Requirement>();

	for (const rule of outerRules(root).filter(isForAnyScreen)) {
		const color = colorOf(rule, /^(?:color|fill)$/);
		const background = colorOf(rule, /^background(?:-color)?$/);
		const surface = color && background && lightnessOf(background, new Map());

		if (surface) {
			rule.append({ prop: 'color-scheme', value: surface });
		} else if (color ?? background) {
			for (const names of rule.selectors.flatMap(namesIn)) {
				requirements.add(names.filter((name) => !given.includes(name)).join(' '));
			}
		}
	}

	return [...requirements];
}

/** Tells whether a page's elements meet any of the requirements. */
export function isPainted(elements: Element[], requirements: Requirement[]): boolean {
	const names = new Set(['']);

	for (const element of elements) {
		names.add(element.name).add(`#${element.attribs.id}`);
		classesOf(element).forEach((name) => names.add(`.${name}`));
		Object.keys(element.attribs).forEach((name) => names.add(`[${name}`));
	}

	return requirements.some((each) => each.split(' ').every((name) => names.has(name)));
}

function isForAnyScreen({ parent }: Rule): boolean {
	return (
		parent?.type !== 'atrule' || !/^print$|prefers-color-scheme/.test((parent as AtRule).params)
	);
}

function colorOf(rule: Rule, property: RegExp): string | undefined {
	const value = lastDeclaration(rule, property)?.value;

	return value && !NO_COLOR.test(value) ? value : undefined;
}

function namesIn(selector: string): string[][] {
	if (INCIDENTAL.test(selector)) {
		return [];
	}

	try {
		return alternativesOf(selectorParser().astSync(selector).first);
	} catch {
		// A browser drops a selector that does not parse.
		return [];
	}
}

/** Lists the sets of names with which a selector can match. Each branch of `:is()` gives a set. */
function alternativesOf({ nodes }: Selector): string[][] {
	return nodes.reduce<string[][]>(
		(sets, node) =>
			sets
				.flatMap((set) => namesOf(node).map((names) => [...set, ...names]))
				.slice(0, MOST_ALTERNATIVES),
		[[]],
	);
}

function namesOf(node: Node): string[][] {
	switch (node.type) {
		case 'tag':
			return [[node.value.toLowerCase()]];
		case 'class':
			return [[`.${node.value}`]];
		case 'id':
			return [[`#${node.value}`]];
		case 'attribute':
			return [[`[${node.attribute}`]];
		case 'pseudo':
			return /^:(?:is|where)$/.test(node.value) ? node.nodes.flatMap(alternativesOf) : [[]];
		default:
			return [[]];
	}
}

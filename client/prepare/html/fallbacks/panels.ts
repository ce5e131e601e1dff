import type { Element } from 'domhandler';
import { appendChild, prepend, prependChild } from 'domutils';
import { addClass, create, elementsIn, removeAttributes, wrap } from '../dom.ts';
import { FALLBACK_CLASS } from './fallback.ts';

const PANEL = `${FALLBACK_CLASS}panel`;
const DETAILS = `${FALLBACK_CLASS}details`;
const LABEL = `${FALLBACK_CLASS}label`;
const CONTROL_ATTRIBUTES = [
	'type',
	'role',
	'tabindex',
	'aria-expanded',
	'aria-controls',
	'aria-selected',
];

/** The rules for panels and their labels. They are important, to win over any plugin's. */
export const PANEL_STYLES = `
	.${PANEL} { display: block !important; visibility: visible !important; opacity: 1 !important; height: auto !important; max-height: none !important }
	.${DETAILS} > summary { display: block; cursor: pointer }
	.${DETAILS} > summary::-webkit-details-marker { display: none }
	.${DETAILS} > summary * { box-sizing: border-box }
	.${LABEL} { margin: 1.25em 0 0.5em }
	.${LABEL} > strong { font-weight: 700 }
	.${LABEL} p { margin: 0 }
	.${LABEL}:first-child { margin-top: 0 }
	.${LABEL} svg { width: 1em; height: 1em; margin-inline-end: 0.4em; vertical-align: -0.125em; fill: currentcolor }`;

/** Shows a panel that a script would reveal, whatever its plugin's stylesheet says. */
export function showPanel(panel: Element): void {
	removeAttributes(panel, 'hidden', 'inert', 'aria-hidden');
	addClass(panel, PANEL);
}

/** Makes a tab's panel plain content, with the tab's words as its first line. */
export function labelPanel(panel: Element, tab: Element): Element {
	const label = create('p', {}, [create('strong', {}, [...tab.children])]);

	prependChild(panel, label);
	removeAttributes(panel, 'hidden', 'role', 'tabindex', 'aria-labelledby');

	return label;
}

/** Makes a tab's panel plain content, with the tab's words above it and outside its box. */
export function labelAbove(panel: Element, tab: Element): void {
	const label = labelPanel(panel, tab);

	// A builder's tab may hold paragraphs of its own.
	label.name = 'div';
	addClass(label, LABEL);
	prepend(panel, label);

	// Links to a tab name its ID.
	if (tab.attribs.id) {
		label.attribs.id = tab.attribs.id;
	}
}

/** Turns a header and the panel that it opens into a `<details>` element. */
export function toDetails(header: Element, panel: Element, isOpen: boolean): void {
	const summary = create('summary', {}, []);
	const details = create('details', { class: DETAILS, ...(isOpen && { open: '' }) }, []);

	// A control inside a summary would take the clicks that are meant for the summary.
	for (const part of [header, ...elementsIn(header)]) {
		const isDeadLink = part.name === 'a' && /^(?:#|$)/.test(part.attribs.href ?? '');

		if (part.name === 'button') {
			part.name = 'span';
		}

		removeAttributes(part, ...CONTROL_ATTRIBUTES, ...(isDeadLink ? ['href'] : []));
	}

	wrap(header, summary);
	wrap(summary, details);
	appendChild(details, panel);
	removeAttributes(panel, 'role', 'aria-labelledby');
	showPanel(panel);
}

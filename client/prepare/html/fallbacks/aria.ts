import type { Element } from 'domhandler';
import { prevElementSibling, removeElement } from 'domutils';
import { ancestorsOf, elementsIn, removeAttributes } from '../dom.ts';
import { FALLBACK_CLASS } from './fallback.ts';
import { labelAbove, showPanel, toDetails } from './panels.ts';

/**
 * Matches the roles of what floats over the page, and would be in the way if it were always shown.
 */
const FLOATING = /^(?:dialog|alertdialog|menu|listbox|tooltip|navigation)$/;

/**
 * Gives tabs and disclosures of any plugin a form that needs no script, going by their ARIA markup.
 */
export function openAriaWidgets(elements: Element[]): void {
	const byId = new Map(elements.map((element) => [element.attribs.id, element]));
	const panels = elements.filter(({ attribs }) => attribs.role === 'tabpanel');

	for (const element of elements) {
		const { role, id, href, 'aria-controls': controls = href?.slice(1) } = element.attribs;
		const controlled = controls ? byId.get(controls) : undefined;

		if (role === 'tab') {
			const panel =
				controlled ?? panels.find(({ attribs }) => id && attribs['aria-labelledby'] === id);

			tab(element, panel);
		} else if (
			controlled &&
			'aria-controls' in element.attribs &&
			'aria-expanded' in element.attribs
		) {
			disclosure(element, controlled);
		}
	}

	panels.forEach(showPanel);
	elements.filter(({ attribs }) => attribs.role === 'tablist').forEach(tabList);
}

function tab(control: Element, panel: Element | undefined): void {
	if (!panel || ancestorsOf(control).includes(panel)) {
		return;
	}

	// Some accordions have the roles of tabs, and some tabs have a second set of labels for phones.
	if (!panel.attribs.class?.includes(FALLBACK_CLASS)) {
		labelAbove(panel, control);
		showPanel(panel);
	}

	removeElement(control);
}

/** Removes a list that has lost all its tabs. A list that also holds the panels stays. */
function tabList(list: Element): void {
	const inside = elementsIn(list);

	if (inside.some(({ attribs }) => attribs.class?.includes(FALLBACK_CLASS))) {
		removeAttributes(list, 'role', 'aria-orientation');
	} else if (!inside.some(({ attribs }) => attribs.role === 'tab')) {
		removeElement(list);
	}
}

function disclosure(control: Element, panel: Element): void {
	const around = ancestorsOf(control);
	const floats =
		(control.attribs['aria-haspopup'] ?? 'false') !== 'false' ||
		FLOATING.test(panel.attribs.role ?? '') ||
		[panel, ...around].some(({ name }) => /^(?:nav|dialog|form)$/.test(name));

	if (floats || around.includes(panel) || control.name === 'summary' || control.name === 'input') {
		return;
	}

	const header = [control, ...around.slice(0, 2)].find(
		(each) => each === prevElementSibling(panel),
	);

	if (header) {
		toDetails(header, panel, control.attribs['aria-expanded'] === 'true');
	} else {
		showPanel(panel);
		control.attribs['aria-expanded'] = 'true';
	}
}

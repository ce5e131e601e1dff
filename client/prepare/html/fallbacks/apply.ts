import type { Document } from 'domhandler';
import type { Words } from '../../../words/words.ts';
import type { Links } from '../../links/links.ts';
import { classesOf, elementsIn, removeAttributes } from '../dom.ts';
import { ANIMATIONS, skipAnimation } from './animations.ts';
import { openAriaWidgets } from './aria.ts';
import { CAROUSELS } from './carousels.ts';
import { CORE_BLOCKS } from './core-blocks.ts';
import { ELEMENTOR } from './elementor.ts';
import { KADENCE, restoreKadenceAttributes } from './kadence.ts';
import { undoLazyLoading } from './lazy-loading.ts';
import { PODCAST } from './podcast.ts';

const BY_CLASS = new Map(
	[CORE_BLOCKS, ANIMATIONS, CAROUSELS, ELEMENTOR, KADENCE, PODCAST].flatMap((each) =>
		Object.entries(each),
	),
);

/** Makes an item's content usable on a static page with no JavaScript. */
export function applyFallbacks(document: Document, links: Links, words: Words): void {
	let hasAriaWidgets = false;

	for (const element of elementsIn(document)) {
		const data = Object.keys(element.attribs).filter((name) => name.startsWith('data-'));

		if (data.length > 0) {
			restoreKadenceAttributes(element);
			undoLazyLoading(element, data);
			skipAnimation(element);
		}

		for (const name of classesOf(element)) {
			BY_CLASS.get(name)?.(element, links, words);
		}

		removeAttributes(element, ...data.filter((name) => name.startsWith('data-wp-')));
		hasAriaWidgets ||= 'aria-controls' in element.attribs || element.attribs.role === 'tabpanel';
	}

	// The general rules come last, and get only the widgets that no fallback above knows.
	if (hasAriaWidgets) {
		openAriaWidgets(elementsIn(document));
	}
}

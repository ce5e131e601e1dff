import type { Element } from 'domhandler';
import { removeElement } from 'domutils';
import { SEARCH_ARGUMENT } from '../../urls/paths.ts';
import type { Links } from '../links/links.ts';
import { plainText, removeAttributes, removeClasses, withName } from './dom.ts';

/** Sends a search form to the site's search page, and warns of other forms that need WordPress. */
export function adaptForm(element: Element, links: Links): void {
	const { action = '', method = 'get' } = element.attribs;
	const inputs = withName(element, 'input');
	const words = inputs.find(({ attribs }) => attribs.name === 's');
	const destination = links.destination(action || '.');

	if (!destination || (destination.kind === 'wordpress' && !words)) {
		return;
	}

	if (words && links.searchUrl) {
		element.attribs.action = `${links.home}?s=`;
		searchForm(element, words, inputs);
	} else if (words) {
		removeElement(element);
	} else if (destination.kind === 'none') {
		removeElement(element);
		links.warn('a form that only WordPress can answer is left out.');
	} else if (method.toLowerCase() === 'post') {
		links.warn('it has a form that posts to WordPress, which a static site cannot answer.');
	}
}

function searchForm(element: Element, words: Element, inputs: Element[]): void {
	words.attribs.name = SEARCH_ARGUMENT;
	removeClasses(element, /^wp-block-search__(?:searchfield-hidden|button-only)$/);
	removeAttributes(words, 'aria-hidden', 'tabindex');
	inputs.filter(({ attribs }) => attribs.type === 'hidden').forEach(removeElement);

	for (const button of withName(element, 'button')) {
		if (button.attribs.type === 'button') {
			button.attribs.type = 'submit';
			button.attribs['aria-label'] = plainText(button) || 'Search';
			removeAttributes(button, 'aria-expanded', 'aria-controls');
		}
	}
}

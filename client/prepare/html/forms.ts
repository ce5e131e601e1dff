import type { Document, Element } from 'domhandler';
import { append, appendChild, findAll, removeElement, replaceElement } from 'domutils';
import { SEARCH_ARGUMENT } from '../../urls/paths.ts';
import type { Words } from '../../words/words.ts';
import type { Links } from '../links/links.ts';
import {
	ancestorsOf,
	create,
	hasClass,
	plainText,
	removeAttributes,
	removeClasses,
	withName,
} from './dom.ts';
import { FORM_SCRIPT } from './form-script.ts';

/** The attribute in which the plugin names the URL that takes a form, if Chisel's script can send it. */
const ENDPOINT = 'data-chisel-endpoint';
/** The class of the placeholder in which a script of Ninja Forms would build its form. */
const NINJA_FORM = 'nf-form-cont';

/** The stylesheet of forms and of the links that stand in for them, before scoping. */
export const FORM_STYLES = `
	.chisel-form[hidden], .chisel-form-link[hidden], .chisel-form .hidden-fields-container { display: none }
	:where(.chisel-form label:has(.wpcf7-form-control-wrap)) { display: block }
	:where(.chisel-form :is(textarea, select, input:not([type=checkbox], [type=radio], [type=range], [type=file], [type=submit]))) {
		box-sizing: border-box; width: 100%; margin-block-start: 0.25em; padding: 0.55em 0.75em; font: inherit;
		border: 1px solid color-mix(in srgb, currentcolor 50%, transparent); border-radius: 0.375em; background: Field; color: FieldText;
	}
	:where(.chisel-form [type=file]) { max-width: 100%; font: inherit }
	:where(.chisel-form [type=submit], .chisel-form-link a) {
		display: inline-block; padding: 0.6em 1.4em; border: 0; border-radius: 2em; font: inherit; cursor: pointer;
	}
	.chisel-form [type=submit] { background: light-dark(#111, #eee); color: light-dark(#fff, #111) }
	:where(.chisel-form-link a) { border: 1px solid }
	.chisel-form[aria-busy=true] [type=submit] { opacity: 0.6; cursor: progress }
	.chisel-form [aria-invalid=true] { border-color: light-dark(#b3202c, #ff9c9c) }
	.chisel-form.chisel-form .wpcf7-not-valid-tip { display: block; color: light-dark(#b3202c, #ff9c9c); font-size: 0.875em }
	.chisel-form.chisel-form.chisel-form .wpcf7-response-output { margin: 1em 0; padding: 0.5em 1em; border-radius: 0.375em }
	.wpcf7:has(.chisel-form) .screen-reader-response { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }`;

/**
 * Makes each form work on a static page: a search goes to the search page, Chisel's script sends the forms
 * that it can, and a link to the page in WordPress stands in for the rest. Call the result once all other
 * URLs are rewritten, because these must go on leading to WordPress. It tells whether it had any work.
 */
export function adaptForms(
	document: Document,
	links: Links,
	words: Words,
	pageInWordPress: string,
): () => boolean {
	const forms = findAll((each) => each.name === 'form' || hasClass(each, NINJA_FORM), document);
	const endpoints = new Map<Element, string>();
	const anchors: Element[] = [];

	function link(): Element {
		const anchor = create('a', {}, [words.openForm]);

		anchors.push(anchor);

		return create('p', { class: 'chisel-form-link', 'data-pagefind-ignore': '' }, [anchor]);
	}

	for (const form of forms) {
		const endpoint = form.attribs[ENDPOINT];
		const query = withName(form, 'input').find(({ attribs }) => attribs.name === 's');

		if (endpoint && /^https?:\/\//.test(endpoint)) {
			endpoints.set(form, endpoint);
			removeAttributes(form, 'action', ENDPOINT);
			append(form, link());
		} else if (query && links.destination(form.attribs.action || '.')) {
			adaptSearchForm(form, query, links, words);
		} else if (needsWordPress(form, links)) {
			replaceElement(ancestorsOf(form).find((each) => hasClass(each, 'wpcf7')) ?? form, link());
			links.warn(
				'it has a form that only WordPress can answer. A link to its page there stands in.',
			);
		}
	}

	return () => {
		anchors.forEach(({ attribs }) =>
			Object.assign(attribs, { href: pageInWordPress, rel: 'nofollow' }),
		);

		// The script shows the form and hides the link, so that a browser which does not run it has the link.
		for (const [{ attribs }, endpoint] of endpoints) {
			attribs.class = `${attribs.class ?? ''} chisel-form`.trim();
			Object.assign(attribs, {
				hidden: '',
				[ENDPOINT]: endpoint,
				'data-not-sent': words.formNotSent,
			});
		}

		if (endpoints.size > 0) {
			appendChild(document, create('script', { 'data-astro-rerun': '' }, [FORM_SCRIPT]));
		}

		return anchors.length > 0;
	};
}

/** Tells whether only WordPress can answer a form. The plugin's `Forms` tells editors by the same rules. */
function needsWordPress(form: Element, links: Links): boolean {
	const action = form.attribs.action?.replace(/#.*/s, '').trim() ?? '';

	// A form that is sent nowhere belongs to a script in the content.
	if (action === '') {
		return hasClass(form, NINJA_FORM) || form.attribs.method?.toLowerCase() === 'post';
	}

	const { kind } = links.destination(action) ?? {};

	// A path at which WordPress has nothing is the project's own, such as `/api/contact`.
	return kind === 'unknown'
		? !/^\/(?!\/)/.test(action)
		: kind !== undefined && kind !== 'wordpress';
}

function adaptSearchForm(form: Element, query: Element, links: Links, words: Words): void {
	if (!links.hasSearch) {
		return removeElement(form);
	}

	// Under plain permalinks, a hidden field names the language.
	const language = withName(form, 'input').find(({ attribs }) => attribs.name === 'lang');
	const search = new URLSearchParams({ s: '', ...(language && { lang: language.attribs.value }) });

	form.attribs.action = `${links.homeOfLanguage}?${search.toString()}`;
	query.attribs.name = SEARCH_ARGUMENT;
	removeClasses(form, /^wp-block-search__(?:searchfield-hidden|button-only)$/);
	removeAttributes(query, 'aria-hidden', 'tabindex');
	withName(form, 'input')
		.filter(({ attribs }) => attribs.type === 'hidden')
		.forEach(removeElement);

	for (const button of withName(form, 'button')) {
		if (button.attribs.type === 'button') {
			button.attribs.type = 'submit';
			button.attribs['aria-label'] = plainText(button) || words.search;
			removeAttributes(button, 'aria-expanded', 'aria-controls');
		}
	}
}

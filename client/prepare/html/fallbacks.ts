import { isTag } from 'domhandler';
import type { Element } from 'domhandler';
import { removeElement, replaceElement } from 'domutils';
import type { Links } from '../links/links.ts';
import {
	ancestorsOf,
	classesOf,
	create,
	elementsIn,
	plainText,
	removeAttributes,
	removeClasses,
	setChildren,
	unwrap,
	withClass,
	withName,
	wrap,
} from './dom.ts';
import { adaptForm } from './forms.ts';
import { fullSize } from './images.ts';

type Fallback = (element: Element, links: Links) => void;

const BARE_URL = /^https?:\/\/\S+$/;

/** What stands in for markup that needs WordPress's scripts or PHP, by its class. */
const FALLBACKS = new Map<string, Fallback>(
	Object.entries({
		'wp-block-accordion-item': accordionItem,
		'wp-block-tabs': tabs,
		'wp-block-navigation__responsive-container': navigationOverlay,
		'wp-block-navigation-item': navigationItem,
		'wp-block-archives-dropdown': dropdown,
		'wp-block-categories-dropdown': dropdown,
		'wp-lightbox-container': lightbox,
		'wp-block-embed__wrapper': embed,
		'wp-block-file__embed': (preview) => removeAttributes(preview, 'hidden'),
		'wp-block-playlist': playlist,
		'wp-playlist': classicPlaylist,
		'wp-embedded-content': (part) => part.name === 'iframe' && removeElement(part),
		'wp-block-navigation__responsive-container-open': removeElement,
		'wp-block-query-pagination': removeElement,
		'wp-block-comments-pagination': removeElement,
		'wp-block-comment-reply-link': removeElement,
		'wp-block-post-comments-form': removeElement,
		'wp-block-loginout': removeElement,
		'comment-respond': removeElement,
	} satisfies Record<string, Fallback>),
);

/** Makes an element usable on a static page with no JavaScript. */
export function applyFallback(element: Element, links: Links): void {
	for (const name of classesOf(element)) {
		FALLBACKS.get(name)?.(element, links);
	}

	for (const attribute in element.attribs) {
		if (attribute.startsWith('data-wp-')) {
			removeAttributes(element, attribute);
		}
	}

	if (element.name === 'form') {
		adaptForm(element, links);
	}
}

/** When a provider does not answer, there is only its URL, which needs no room for a video. */
function embed(wrapper: Element): void {
	const [figure] = ancestorsOf(wrapper);
	const url = BARE_URL.exec(plainText(wrapper))?.[0];

	if (url && figure && elementsIn(wrapper).every(({ name }) => name === 'a')) {
		setChildren(wrapper, [create('a', { href: url }, [url])]);
		removeClasses(figure, /^wp-(?:has-aspect-ratio|embed-aspect-)/);
	}
}

function accordionItem(item: Element): void {
	const [heading] = withClass(item, 'wp-block-accordion-heading');
	const [toggle] = withClass(item, 'wp-block-accordion-heading__toggle');
	const [panel] = withClass(item, 'wp-block-accordion-panel');

	if (!heading || !toggle || !panel) {
		return;
	}

	if (classesOf(item).includes('is-open') || toggle.attribs['aria-expanded'] === 'true') {
		item.attribs.open = '';
	}

	item.name = 'details';
	toggle.name = 'span';
	removeClasses(item, /^is-open$/);
	removeAttributes(toggle, 'type', 'aria-expanded', 'aria-controls');
	removeAttributes(panel, 'hidden', 'inert', 'aria-hidden');
	wrap(heading, create('summary', {}, []));
}

/** Every panel is shown, under the label of its tab. */
function tabs(block: Element): void {
	const [list] = withClass(block, 'wp-block-tab-list');
	const panels = withClass(block, 'wp-block-tab-panel');

	for (const tab of list ? withName(list, 'button') : []) {
		const panel = panels.find(({ attribs }) => attribs.id === tab.attribs['aria-controls']);

		if (panel) {
			const label = create('p', {}, [create('strong', {}, [...tab.children])]);

			setChildren(panel, [label, ...panel.children]);
			removeAttributes(panel, 'hidden', 'role', 'tabindex', 'aria-labelledby');
		}
	}

	if (list) {
		removeElement(list);
	}
}

/** The links stay in view at any width, since no button could open the overlay. */
function navigationOverlay(overlay: Element): void {
	const [content] = withClass(overlay, 'wp-block-navigation__responsive-container-content');

	if (content) {
		withClass(content, 'wp-block-navigation__overlay-container').forEach(removeElement);
		setChildren(overlay, [...content.children]);
		unwrap(overlay);
	}
}

/** Without these classes, WordPress's own CSS opens a submenu on hover and on focus. */
function navigationItem(item: Element): void {
	removeClasses(item, /^open-on-(?:hover-)?click$/);

	for (const child of item.children.filter(isTag)) {
		removeAttributes(child, 'aria-expanded');
	}
}

/** A list of links that folds away, in place of a `<select>` that a script would follow. */
function dropdown(block: Element, links: Links): void {
	const [select] = withName(block, 'select');
	const [prompt, ...options] = select ? withName(select, 'option') : [];

	if (!select || !prompt) {
		return;
	}

	const items = options.map((option) => {
		const { value = '' } = option.attribs;
		const { name = '' } = select.attribs;
		const href = name === 'archive-dropdown' ? value : `${links.home}?${name}=${value}`;

		return create('li', {}, [create('a', { href }, [plainText(option)])]);
	});

	setChildren(block, [
		create('details', {}, [create('summary', {}, [plainText(prompt)]), create('ul', {}, items)]),
	]);
}

function lightbox(figure: Element): void {
	const [image] = withName(figure, 'img');

	withClass(figure, 'lightbox-trigger').forEach(removeElement);
	removeClasses(figure, /^wp-lightbox-container$/);

	if (image && !ancestorsOf(image).some(({ name }) => name === 'a')) {
		const label: Record<string, string> = image.attribs.alt ? {} : { 'aria-label': 'Enlarge' };

		wrap(image, create('a', { href: fullSize(image), ...label }, []));
	}
}

/** The tracks' URLs are not in the markup, so only their titles can be shown. */
function playlist(block: Element, links: Links): void {
	withClass(block, 'wp-block-playlist__waveform-player').forEach(removeElement);

	for (const button of withName(block, 'button')) {
		button.name = 'span';
		button.children
			.filter(isTag)
			.filter((part) => part.attribs['data-wp-text'])
			.forEach(removeElement);
	}

	links.warn('its Playlist block lists the tracks, but cannot play them. Use Audio blocks.');
}

function classicPlaylist(block: Element): void {
	const [tracks] = withName(block, 'noscript');

	if (tracks) {
		replaceElement(block, create('div', {}, [...tracks.children]));
	}
}

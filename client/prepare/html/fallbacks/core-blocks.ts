import { isTag } from 'domhandler';
import type { Element } from 'domhandler';
import { removeElement, replaceElement } from 'domutils';
import type { Words } from '../../../words/words.ts';
import type { Links } from '../../links/links.ts';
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
} from '../dom.ts';
import { fullSize } from '../images.ts';
import type { Fallbacks } from './fallback.ts';
import { labelPanel } from './panels.ts';

const BARE_URL = /^https?:\/\/\S+$/;

/** The fallbacks for WordPress's own blocks and shortcodes. */
export const CORE_BLOCKS: Fallbacks = {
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
};

/**
 * Turns an embed whose provider did not answer, and which is therefore a bare URL, into a link with
 * no room kept for a video.
 */
function embed(wrapper: Element): void {
	const [figure] = ancestorsOf(wrapper);
	const url = BARE_URL.exec(plainText(wrapper))?.[0];

	if (url && figure && elementsIn(wrapper).every(({ name }) => name === 'a')) {
		setChildren(wrapper, [create('a', { href: url }, [url])]);
		removeClasses(figure, /^wp-(?:has-aspect-ratio|embed-aspect-)/);
	}
}

/** Turns an accordion's item into a `<details>` element. */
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

/** Shows every panel of a Tabs block, under the label of its tab. */
function tabs(block: Element): void {
	const [list] = withClass(block, 'wp-block-tab-list');
	const panels = withClass(block, 'wp-block-tab-panel');

	for (const tab of list ? withName(list, 'button') : []) {
		const panel = panels.find(({ attribs }) => attribs.id === tab.attribs['aria-controls']);

		if (panel) {
			labelPanel(panel, tab);
		}
	}

	if (list) {
		removeElement(list);
	}
}

/** Shows a Navigation block's links at any width, because the overlay needs a script to open. */
function navigationOverlay(overlay: Element): void {
	const [content] = withClass(overlay, 'wp-block-navigation__responsive-container-content');

	if (content) {
		withClass(content, 'wp-block-navigation__overlay-container').forEach(removeElement);
		setChildren(overlay, [...content.children]);
		unwrap(overlay);
	}
}

/**
 * Makes a submenu open on hover and on focus, as WordPress's CSS does without the `open-on-click`
 * classes.
 */
function navigationItem(item: Element): void {
	removeClasses(item, /^open-on-(?:hover-)?click$/);

	for (const child of item.children.filter(isTag)) {
		removeAttributes(child, 'aria-expanded');
	}
}

/** Replaces a `<select>` that needs a script with a list of links that folds away. */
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

/** Replaces an image's lightbox with a link to the full image. */
function lightbox(figure: Element, _: unknown, words: Words): void {
	const [image] = withName(figure, 'img');

	withClass(figure, 'lightbox-trigger').forEach(removeElement);
	removeClasses(figure, /^wp-lightbox-container$/);

	if (image && !ancestorsOf(image).some(({ name }) => name === 'a')) {
		const label: Record<string, string> = image.attribs.alt ? {} : { 'aria-label': words.enlarge };

		wrap(image, create('a', { href: fullSize(image), ...label }, []));
	}
}

/** Reduces a Playlist block to its titles, because the tracks' URLs are not in the markup. */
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

/** Replaces a classic playlist with the list of links in its `<noscript>`. */
function classicPlaylist(block: Element): void {
	const [tracks] = withName(block, 'noscript');

	if (tracks) {
		replaceElement(block, create('div', {}, [...tracks.children]));
	}
}

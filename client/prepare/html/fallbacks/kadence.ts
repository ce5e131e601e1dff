import { isTag } from 'domhandler';
import type { Element } from 'domhandler';
import { removeElement } from 'domutils';
import type { Words } from '../../../words/words.ts';
import type { Links } from '../../links/links.ts';
import {
	addClass,
	addStyle,
	ancestorsOf,
	childrenWith,
	create,
	hasClass,
	plainText,
	removeAttributes,
	removeClasses,
	setChildren,
	withClass,
	withName,
} from '../dom.ts';
import { FALLBACK_CLASS, type Fallbacks } from './fallback.ts';
import { formatNumber } from './numbers.ts';
import { labelAbove, showPanel, toDetails } from './panels.ts';

const OPEN = `.${FALLBACK_CLASS}details[open] > summary`;

/** The fallbacks for Kadence Blocks. */
export const KADENCE: Fallbacks = {
	'kt-accordion-pane': accordionPane,
	'kt-tabs-wrap': tabs,
	'kb-count-up': counter,
	'kb-progress-bar-container': progressBar,
	'kt-blocks-carousel': carousel,
	'kt-blocks-carousel-init': carousel,
	'kb-blocks-bg-slider': backgroundSlider,
	'kb-block-show-more-container': showMore,
	'kadence-video-popup-wrap': videoPopup,
	'kb-countdown-container': countdown,
};

/**
 * The rules that do for `<details>` what Kadence's script does with a class, and draw a bar.
 * Testimonials wrap, because the edge of a slide of centred text would show nothing.
 */
export const KADENCE_STYLES = `
	:where(.kt-accodion-icon-style-basic, .kt-accodion-icon-style-basiccircle) ${OPEN} .kt-blocks-accordion-icon-trigger::before { transform: rotate(0deg) !important }
	.wp-block-kadence-testimonials .${FALLBACK_CLASS}strip { flex-wrap: wrap; justify-content: center; row-gap: 2rem }
	.${FALLBACK_CLASS}bar { display: block; width: 100%; accent-color: var(--global-palette1, #2b6cb0) }`;

/** Puts back the attributes that Kadence's optimizer holds back until an element is in view. */
export function restoreKadenceAttributes(element: Element): void {
	for (const name of ['class', 'style', 'poster']) {
		const value = element.attribs[`data-kadence-lazy-${name}`];

		if (value) {
			element.attribs[name] = value;
			removeAttributes(element, `data-kadence-lazy-${name}`);
		}
	}
}

function accordionPane(pane: Element): void {
	const [header] = childrenWith(pane, 'kt-accordion-header-wrap');
	const [panel] = childrenWith(pane, 'kt-accordion-panel');
	const openIndex = Number(ancestorsOf(pane)[0]?.attribs['data-start-open']);

	if (header && panel) {
		removeClasses(panel, /^kt-accordion-panel-hidden$/);
		toDetails(header, panel, hasClass(pane, `kt-accordion-pane-${openIndex + 1}`));
	}
}

/** Shows every panel under its label. */
function tabs(block: Element): void {
	const [list] = childrenWith(block, 'kt-tabs-title-list');
	const [content] = childrenWith(block, 'kt-tabs-content-wrap');

	for (const item of childrenWith(list, 'kt-title-item')) {
		const [tab] = withName(item, 'a');
		const [panel] = childrenWith(content, `kt-inner-tab-${tab?.attribs['data-tab']}`);

		if (tab && panel) {
			tab.attribs.id = item.attribs.id ?? '';
			labelAbove(panel, tab);
			showPanel(panel);
		}
	}

	if (list) {
		removeElement(list);
		removeClasses(block, /^kt-tabs-(?:\w+-)?layout-/);
	}
}

function counter(block: Element): void {
	const [number] = withClass(block, 'kb-count-up-process');
	const data = (name: string): string => block.attribs[`data-${name}`] ?? '';
	// Older blocks have a switch in place of the separator.
	const separator = data('separator')
		.replace(/^true$/, ',')
		.replace(/^false$/, '');
	const places = data('decimal') ? Math.min(Math.abs(Number(data('decimal-spaces'))) || 0, 20) : 0;
	const end = Number(data('end'));

	if (number && data('end') && Number.isFinite(end)) {
		const value = formatNumber(end.toFixed(places), separator, data('decimal'));

		setChildren(number, [data('prefix') + value + data('suffix')]);
	}
}

/** Draws a bar from the percentage in the label, because the block's own values are in a script. */
function progressBar(block: Element, links: Links): void {
	const [bar] = withClass(block, 'kb-progress-bar');
	const [label] = withClass(block, 'kt-progress-percent');
	const value = label && /^([\d.]+)\s*%$/.exec(plainText(label))?.[1];

	if (!bar || withName(bar, 'svg').length > 0) {
		return;
	}

	if (value) {
		const attributes = { class: `${FALLBACK_CLASS}bar`, max: '100', value, 'aria-hidden': 'true' };

		withClass(bar, 'kt-progress-label-inside').forEach((inside) =>
			removeClasses(inside, /-inside$/),
		);
		setChildren(bar, [...bar.children, create('progress', attributes, [])]);
	} else {
		links.warn('its Kadence Progress Bar shows no percentage, so only its label is shown.');
	}
}

function carousel(block: Element): void {
	const slides = Number(block.attribs['data-columns-md']);

	if (slides > 1 && !/^(?:slider|thumbnail)$/.test(block.attribs['data-slider-type'] ?? '')) {
		addStyle(block, `--chisel-slides:${slides}`);
	}

	// The strip of thumbnails would only repeat the pictures.
	if (block.attribs['data-slider-type'] === 'thumbnail') {
		childrenWith(ancestorsOf(block)[0], 'kb-blocks-slider')
			.filter((slider) => slider !== block)
			.forEach(removeElement);
	}
}

/** Keeps the first picture of a row's background, since nobody can scroll what is behind the text. */
function backgroundSlider(slider: Element): void {
	withClass(slider, 'splide__slide').slice(1).forEach(removeElement);
}

function showMore(block: Element): void {
	childrenWith(block, 'wp-block-kadence-advancedbtn').forEach(removeElement);
	addClass(block, 'kb-smc-open');
}

/** Makes the poster of an uploaded video a link to the file. Any other poster is a link already. */
function videoPopup(block: Element, _: unknown, words: Words): void {
	const [link] = withClass(block, 'kadence-video-popup-link');
	const [video] = withName(ancestorsOf(block)[0] ?? block, 'video');
	const src = video?.attribs.src ?? video?.children.find(isTag)?.attribs.src;

	if (link) {
		removeAttributes(link, 'role');
		link.attribs['aria-label'] ??= words.playVideo;

		if (src && hasClass(link, 'kadence-video-type-local')) {
			link.name = 'a';
			link.attribs.href = src;
		}
	}
}

/** Shows what a countdown holds besides its timer, whose date is in a script. */
function countdown(block: Element, links: Links): void {
	withClass(block, 'kb-countdown-timer').forEach(removeElement);
	showPanel(block);
	links.warn(
		'its Kadence Countdown needs a script, so the timer is left out. Write the date as text.',
	);
}

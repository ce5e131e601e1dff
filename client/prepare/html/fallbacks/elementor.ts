import type { Element } from 'domhandler';
import { removeElement, replaceElement } from 'domutils';
import type { Words } from '../../../words/words.ts';
import {
	addClass,
	addStyle,
	ancestorsOf,
	childrenWith,
	create,
	removeAttributes,
	removeClasses,
	setChildren,
	withClass,
} from '../dom.ts';
import { FALLBACK_CLASS, type Fallbacks } from './fallback.ts';
import { formatNumber } from './numbers.ts';
import { labelAbove, showPanel, toDetails } from './panels.ts';

const YOUTUBE_ID = /(?:youtu\.be\/|[?&]v=|\/(?:embed|shorts|live|v)\/)([\w-]{11})/;
const OPEN = `.${FALLBACK_CLASS}details[open] > summary`;

/** The fallbacks for Elementor's widgets. Its nested accordion is made of `<details>` already. */
export const ELEMENTOR: Fallbacks = {
	'elementor-invisible': (element) => removeClasses(element, /^elementor-invisible$/),
	// Elementor's CSS holds back the background images of a container that lacks this class.
	'e-parent': (container) => addClass(container, 'e-lazyloaded'),
	'elementor-accordion-item': accordionItem,
	'elementor-toggle-item': accordionItem,
	'elementor-tabs': tabs,
	'e-n-tabs': nestedTabs,
	'elementor-counter-number': counter,
	'elementor-progress-bar': progressBar,
	'elementor-widget-video': video,
	'e-youtube-base': atomicYoutube,
	'elementor-background-video-hosted': backgroundVideo,
	'elementor-background-video-embed': removeElement,
	'elementor-image-carousel': (track) =>
		addStyle(track, '--chisel-slides:var(--e-image-carousel-slides-to-show,3)'),
	'elementor-swiper-button': removeElement,
	'elementor-alert-dismiss': removeElement,
	'e-con': slideshow,
	'elementor-section': slideshow,
};

/** The rules that do for `<details>` what Elementor's script does with a class. */
export const ELEMENTOR_STYLES = `
	${OPEN} :is(.elementor-accordion-icon-closed, .elementor-toggle-icon-closed) { display: none !important }
	${OPEN} :is(.elementor-accordion-icon-opened, .elementor-toggle-icon-opened) { display: block !important }
	.elementor-tabs .elementor-tab-content.${FALLBACK_CLASS}panel { border-style: solid !important }`;

/** Reads the JSON that Elementor leaves in an attribute for its script. */
function settingsOf(element: Element, attribute = 'data-settings'): Record<string, unknown> {
	try {
		return { ...(JSON.parse(element.attribs[attribute] ?? '{}') as object) };
	} catch {
		// Elementor's script could not read these settings either.
		return {};
	}
}

function accordionItem(item: Element): void {
	const [title] = childrenWith(item, 'elementor-tab-title');
	const [panel] = childrenWith(item, 'elementor-tab-content');
	// Elementor opens the first item of an accordion, and no item of a toggle.
	const isFirst = childrenWith(ancestorsOf(item)[0], 'elementor-accordion-item')[0] === item;

	if (title && panel) {
		toDetails(title, panel, isFirst);
	}
}

/** Shows every panel under the label that Elementor prints beside it for phones. */
function tabs(widget: Element): void {
	const [content] = childrenWith(widget, 'elementor-tabs-content-wrapper');
	const labels = childrenWith(content, 'elementor-tab-mobile-title');

	if (!content) {
		return;
	}

	childrenWith(content, 'elementor-tab-content').forEach((panel, at) => {
		const label = labels[at];

		if (label) {
			labelAbove(panel, label);
			removeElement(label);
		}

		showPanel(panel);
	});
	childrenWith(widget, 'elementor-tabs-wrapper').forEach(removeElement);
	removeAttributes(content, 'role', 'aria-orientation');
	addStyle(content, 'border:0');
}

/** Shows every panel under its label. A panel keeps its own layout, which is flex or grid. */
function nestedTabs(widget: Element): void {
	const [heading] = childrenWith(widget, 'e-n-tabs-heading');
	const [content] = childrenWith(widget, 'e-n-tabs-content');
	const titles = childrenWith(heading, 'e-n-tab-title');

	if (!heading || !content) {
		return;
	}

	childrenWith(content, 'e-con').forEach((panel, at) => {
		const title = titles[at];

		if (title) {
			withClass(title, 'e-n-tab-icon').forEach(removeElement);
			labelAbove(panel, title);
		}

		addClass(panel, 'e-active');
	});
	removeElement(heading);
	removeAttributes(widget, 'aria-label');
	addStyle(content, 'display:block');
}

function counter(number: Element): void {
	const { 'data-to-value': value, 'data-delimiter': separator = '' } = number.attribs;

	if (value) {
		setChildren(number, [formatNumber(value, separator)]);
	}
}

function progressBar(bar: Element): void {
	addStyle(bar, `width:${Number(bar.attribs['data-max']) || 0}%`);
}

/** Gives a video its player, or makes its poster a link where a script would open a lightbox. */
function video(widget: Element, _: unknown, words: Words): void {
	const settings = settingsOf(widget);
	const [overlay] = withClass(widget, 'elementor-custom-embed-image-overlay');
	const [player] = withClass(widget, 'elementor-video');
	const { url } = overlay ? settingsOf(overlay, 'data-elementor-lightbox') : {};

	if (overlay && typeof url === 'string' && /^https?:|^\//.test(url)) {
		overlay.name = 'a';
		overlay.attribs = {
			class: overlay.attribs.class ?? '',
			href: url,
			style: 'display:block',
			'aria-label': words.playVideo,
		};
		withClass(overlay, 'elementor-custom-embed-play').forEach((play) =>
			removeAttributes(play, 'role', 'tabindex', 'aria-label'),
		);
		return;
	}

	if (overlay) {
		const { url: poster } = { ...(settings.image_overlay as { url?: unknown }) };

		if (player?.name === 'video' && typeof poster === 'string') {
			player.attribs.poster ??= poster;
			player.attribs.controls = '';
		}

		removeElement(overlay);
	}

	if (player?.name === 'div' && typeof settings.youtube_url === 'string') {
		replaceElement(player, youtube(settings.youtube_url, settings));
	}
}

/** Fills the empty box of the YouTube element of Elementor 4. */
function atomicYoutube(box: Element): void {
	const { source, privacy, ...settings } = settingsOf(box);

	if (typeof source === 'string') {
		const player = youtube(source, { ...settings, yt_privacy: privacy });

		addStyle(player, 'display:block;width:100%;height:100%;border:0');
		setChildren(box, [player]);
	}
}

function youtube(url: string, settings: Record<string, unknown>): Element {
	const id = YOUTUBE_ID.exec(url)?.[1];
	const host = settings.yt_privacy ? 'www.youtube-nocookie.com' : 'www.youtube.com';
	const query = ['start', 'end']
		.filter((name) => Number(settings[name]) > 0)
		.map((name) => `${name}=${Number(settings[name])}`)
		.join('&');

	if (!id) {
		return create('a', /^https?:/.test(url) ? { href: url } : {}, [url]);
	}

	return create(
		'iframe',
		{
			class: 'elementor-video',
			src: `https://${host}/embed/${id}${query && `?${query}`}`,
			title: 'YouTube',
			loading: 'lazy',
			allowfullscreen: '',
		},
		[],
	);
}

/** Gives a background video its file, and the size that Elementor's script would work out. */
function backgroundVideo(player: Element): void {
	const link = ancestorsOf(player)
		.map((ancestor) => settingsOf(ancestor).background_video_link)
		.find((each) => typeof each === 'string');

	if (link) {
		player.attribs.src = link;
		addStyle(player, 'width:100%;height:100%;object-fit:cover');
	}
}

/** Shows the first picture of a background slideshow, without which its text may be unreadable. */
function slideshow(container: Element): void {
	const { background_slideshow_gallery: gallery } = settingsOf(container);
	const url = Array.isArray(gallery) && (gallery[0] as { url?: unknown } | undefined)?.url;

	if (typeof url === 'string') {
		addStyle(container, `background:url(${JSON.stringify(url)}) center/cover`);
	}
}

import type { Element } from 'domhandler';
import { removeElement } from 'domutils';
import { addClass, ancestorsOf, hasClass, removeAttributes } from '../dom.ts';
import { FALLBACK_CLASS, type Fallbacks } from './fallback.ts';

const STRIP = `${FALLBACK_CLASS}strip`;

/** The fallbacks for the carousel libraries that plugins build on. */
export const CAROUSELS: Fallbacks = {
	'swiper-wrapper': strip,
	splide__list: splide,
	'owl-carousel': strip,
	'swiper-button-prev': removeElement,
	'swiper-button-next': removeElement,
	'swiper-pagination': removeElement,
	'swiper-scrollbar': removeElement,
	'swiper-lazy-preloader': removeElement,
	splide__arrows: removeElement,
	splide__toggle: removeElement,
};

/**
 * The rules for a strip of slides. A plugin's fallback may set `--chisel-slides` to the number that
 * fit. The scrollbar always shows, and so does the edge of the next slide, so
 * that visitors see that there is more.
 */
export const CAROUSEL_STYLES = `
	.${STRIP} { display: flex !important; gap: 1rem; padding-inline: 0; overflow-x: auto !important; scroll-snap-type: x mandatory }
	.${STRIP}::-webkit-scrollbar { height: 0.5rem }
	.${STRIP}::-webkit-scrollbar-thumb { border-radius: 0.25rem; background: #8888 }
	.${STRIP} > * { display: block !important; flex: 0 0 calc(92% / var(--chisel-slides, 1) - 1rem) !important; min-width: min(12rem, 85%); max-width: none !important; margin-inline: 0 !important; scroll-snap-align: start }
	.${STRIP} > :only-child { flex-basis: 100% !important }`;

/** Turns a carousel's track into a strip that visitors scroll, by touch, mouse or keyboard. */
function strip(track: Element): void {
	addClass(track, STRIP);
	removeAttributes(track, 'aria-live');
	track.attribs.tabindex = '0';
}

function splide(list: Element): void {
	strip(list);

	// Splide's stylesheet hides a carousel that lacks this class.
	ancestorsOf(list)
		.slice(0, 3)
		.filter((ancestor) => hasClass(ancestor, 'splide'))
		.forEach((carousel) => addClass(carousel, 'is-rendered'));
}

import { isTag, isText } from 'domhandler';
import type { Element } from 'domhandler';
import { removeElement } from 'domutils';
import {
	addClass,
	addStyle,
	ancestorsOf,
	hasClass,
	removeAttributes,
	removeClasses,
	withName,
} from '../dom.ts';

const MEDIA = /^(?:img|source|iframe|video|audio)$/;
/** Matches an attribute in which a lazy loader parks another, and captures the other's name. */
const PARKED =
	/^data-(?:(?:lazy|lazyload|original|layzr|lzl|tf|splide-lazy|flickity-lazyload)-)?(src|srcset|sizes|poster)$/;
/** Matches the attributes in which a lazy loader parks `src` without naming it. */
const PARKED_SOURCE = /^data-(?:lazy|lazyload|original|splide-lazy|flickity-lazyload)$/;
const PARKED_BACKGROUND = /^data-(?:bg|bg-image|background|background-image|lazy-bg)$/;
const IMAGE_URL = /^(?:url\(["']?)?([^\s"'()]+\.(?:jpe?g|png|gif|webp|avif|svg)(?:\?[^\s"'()]*)?)/i;
/** Matches a URL that only stands in for the real one. */
const PLACEHOLDER = /^(?:$|data:|about:)|placeholder|blank|spacer|lazy|1x1|transparent|pixel/i;
const WAITING =
	/^(?:lazy|lazyload|lazyloading|lazy-hidden|(?:swiper|owl|rocket|perfmatters)-lazy(?:load)?)$/;

/**
 * Puts back the URLs that a lazy loader moved to `data-` attributes, which are listed in `data`.
 * Browsers load lazily by themselves.
 */
export function undoLazyLoading(element: Element, data: string[]): void {
	const restored = [restoreSources(element, data), restoreBackground(element, data)];

	if (!restored.includes(true)) {
		return;
	}

	// The loaders' stylesheets keep an element transparent until it has this class.
	if (hasClass(element, 'lazyload') || hasClass(element, 'lazy')) {
		addClass(element, 'lazyloaded');
	}

	removeClasses(element, WAITING);

	if (element.name === 'iframe') {
		element.attribs.loading = 'lazy';
	}

	const [parent] = ancestorsOf(element);

	removeTwin(parent?.name === 'picture' ? parent : element);
}

function restoreSources(element: Element, data: string[]): boolean {
	const { attribs, name } = element;
	const parked = data.flatMap((from) => {
		const to = PARKED_SOURCE.test(from) ? 'src' : PARKED.exec(from)?.[1];
		const value = attribs[from] ?? '';

		return to && (to === 'sizes' ? value !== 'auto' : /[/.]/.test(value))
			? [{ from, to, value }]
			: [];
	});

	// A gallery may keep the URL of a larger image in the same attributes, beside a real `src`.
	const isWaiting =
		PLACEHOLDER.test(attribs.src ?? '') ||
		PLACEHOLDER.test(attribs.srcset ?? 'none') ||
		/lazy/i.test(`${attribs.class} ${data.join()}`);

	if (!MEDIA.test(name) || parked.length === 0 || !isWaiting) {
		return false;
	}

	if (attribs.srcset?.startsWith('data:')) {
		delete attribs.srcset;
	}

	for (const { from, to, value } of parked) {
		attribs[to] = value;
		removeAttributes(element, from);
	}

	return true;
}

function restoreBackground(element: Element, data: string[]): boolean {
	const from = data.find((name) => PARKED_BACKGROUND.test(name));
	const url = from && IMAGE_URL.exec(element.attribs[from] ?? '')?.[1];

	if (!url) {
		return false;
	}

	addStyle(element, `background-image:url(${url})`);
	removeAttributes(element, from);

	return true;
}

/** Removes the `<noscript>` copy beside an element, which would now show the same thing twice. */
function removeTwin(element: Element): void {
	const { src } = element.attribs;

	for (const side of ['next', 'prev'] as const) {
		let twin = element[side];

		while (twin && isText(twin) && !twin.data.trim()) {
			twin = twin[side];
		}

		if (twin && isTag(twin) && twin.name === 'noscript') {
			const copies = withName(twin, element.name);

			if (copies.some(({ attribs }) => side === 'next' || attribs.src === src)) {
				removeElement(twin);
				return;
			}
		}
	}
}

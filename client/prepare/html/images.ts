import type { Element } from 'domhandler';
import { parseSrcset, stringifySrcset } from 'srcset';
import type { SrcSetDefinition } from 'srcset';
import type { Picture } from '../content.ts';
import type { Links } from '../links/links.ts';
import type { Attachment, Image } from '../media/media.ts';
import { removeAttributes } from './dom.ts';

/**
 * The width to aim for in `src`, which is used where `srcset` is not read, as in feeds and link
 * previews.
 */
const FALLBACK_WIDTH = 1280;

/**
 * Points an `<img>` at the site's copies of the image, and keeps the size that the editor chose.
 */
export async function rewriteImage(img: Element, links: Links): Promise<void> {
	const { attribs } = img;
	const { src = '', srcset = '' } = attribs;
	const candidates = srcset ? parseSrcset(srcset) : [];
	const attachment = attachmentOf(img);

	// WordPress lists only sizes of one crop in `srcset`, so all copies can be made from the widest.
	const widest = widestOf(candidates);
	const chosenWidth = pixels(attribs.width) ?? candidates.find(({ url }) => url === src)?.width;
	const sharper = chosenWidth && widest?.width ? await links.image(widest.url, attachment) : null;
	const image = sharper ?? (await links.image(src, attachment));

	if (!image) {
		if (src) {
			attribs.src = await links.file(src);
		}

		if (srcset) {
			attribs.srcset = await rewriteSrcset(srcset, links);
		}

		return;
	}

	if (image.size && !attribs.width?.includes('%')) {
		const ratio = image.size.width / image.size.height;
		const height = pixels(attribs.height);
		const width = chosenWidth ?? (height ? Math.round(height * ratio) : image.size.width);

		attribs.width = String(width);
		attribs.height = String(height ?? (Math.round(width / ratio) || 1));
	}

	const width = pixels(attribs.width);
	const picture = pictureOf(image, width);

	removeAttributes(img, 'srcset', 'sizes');
	attribs.src = picture.src;

	if (picture.srcset) {
		attribs.srcset = picture.srcset;
		attribs.sizes = width ? `(max-width: ${width}px) 100vw, ${width}px` : '100vw';
	}
}

/**
 * Makes the page's first image load at once, and any other image load when the visitor scrolls
 * near.
 */
export function setLoading({ attribs }: Element, isFirst: boolean): void {
	const sizes = attribs.sizes?.replace(/^auto,\s*/, '');

	attribs.loading = isFirst ? 'eager' : 'lazy';
	attribs.decoding ??= 'async';

	if (!isFirst && attribs.fetchpriority === 'high') {
		delete attribs.fetchpriority;
	}

	// `sizes="auto"` lets an image in a narrow column load a narrow file. Only a lazy image may have
	// that value.
	if (sizes) {
		attribs.sizes = isFirst || !attribs.width || !attribs.height ? sizes : `auto, ${sizes}`;
	}
}

/** Gives the URL of the largest file that an image's markup names. */
export function fullSize({ attribs }: Element): string {
	return widestOf(parseSrcset(attribs.srcset ?? ''))?.url ?? attribs.src ?? '';
}

/** Rewrites each URL in a `srcset`. */
export async function rewriteSrcset(srcset: string, links: Links): Promise<string> {
	const candidates = parseSrcset(srcset);
	const urls = await Promise.all(candidates.map(({ url }) => links.file(url)));

	if (candidates.every(({ url }, index) => url === urls[index])) {
		return srcset;
	}

	return stringifySrcset(
		candidates.map((candidate, index) => ({ ...candidate, url: urls[index] ?? '' })),
	);
}

/** Gives the `src` and `srcset` for an image that is shown at some width. */
export function pictureOf(
	{ candidates }: Image,
	shownWidth = FALLBACK_WIDTH,
): Pick<Picture, 'src' | 'srcset'> {
	const wanted = Math.min(shownWidth, FALLBACK_WIDTH);
	const candidate = candidates.find(({ width }) => (width ?? 0) >= wanted) ?? candidates.at(-1);

	return {
		src: candidate?.url ?? '',
		srcset:
			candidates.length > 1
				? candidates.map(({ url, width }) => `${url} ${width}w`).join(', ')
				: null,
	};
}

/**
 * Reads an image's attachment ID from its class. WordPress gives a size to each image that is still
 * in the media library, so an image with no size counts as deleted.
 */
function attachmentOf({ attribs }: Element): Attachment {
	const id = /\bwp-image-(\d+)/.exec(attribs.class ?? '')?.[1];

	if (id === undefined) {
		return undefined;
	}

	return (attribs.width ?? attribs.srcset) ? Number(id) : null;
}

function widestOf(candidates: SrcSetDefinition[]): SrcSetDefinition | undefined {
	return candidates.toSorted((a, b) => (b.width ?? 0) - (a.width ?? 0))[0];
}

function pixels(value = ''): number | undefined {
	return Number(/^\s*(\d+)(?:\.\d+)?(?:px)?\s*$/.exec(value)?.[1]) || undefined;
}

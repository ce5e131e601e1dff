import type { LibraryImage } from '../wordpress/schema.ts';
import type { Picture } from './content.ts';
import { pictureOf } from './html/images.ts';
import type { Links } from './links/links.ts';

/** Makes an image of the media library ready for an `<img>`. */
export async function preparePicture(
	{ url, alt = '', width, height }: Pick<LibraryImage, 'url'> & Partial<LibraryImage>,
	links: Links,
): Promise<Picture> {
	const image = await links.image(url);
	const urls = image ? pictureOf(image) : { src: await links.file(url), srcset: null };

	// Ignore a stated width of 0 or 1, which WordPress gives to an SVG.
	const stated = width && height && width > 1 ? { width, height } : { width: null, height: null };

	return { ...urls, ...(image?.size ?? stated), alt };
}

import type { WordPressAddresses } from '../links/addresses.ts';
import { isFont } from './file-types.ts';

/** An image on the public site. */
export interface Image {
	/** The files of the image, narrowest first. An image that is served unchanged has one. */
	candidates: { url: string; width: number | null }[];
	/** The size of the widest file, or `null` for an image that has no size in pixels. */
	size: { width: number; height: number } | null;
}

/** A JPEG for the previews of links, since not every social network shows WebP. */
export interface ShareImage {
	src: string;
	width: number;
	height: number;
}

/**
 * An image's ID in WordPress's media library: `undefined` if the markup does not tell, and `null`
 * if the image seems to be deleted.
 */
export type Attachment = number | null | undefined;

/**
 * Decides where visitors get a file from. Each method takes the URL that WordPress has for the
 * file.
 */
export interface Media {
	file(url: string): Promise<string>;
	/** Gives the resized copies of an image, or `null` if the caller should use `file`. */
	image(url: string, attachment?: Attachment): Promise<Image | null>;
	/** Gives a copy for the previews of links, or `null` if the caller should use `file`. */
	shareImage(url: string): Promise<ShareImage | null>;
}

/**
 * Makes a `Media` that leaves files at WordPress or, given a CDN's base URL, serves uploads from
 * the CDN.
 */
export function remoteMedia(addresses: WordPressAddresses, cdn: string | null): Media {
	const cdnBase = cdn?.replace(/\/+$/, '');

	return {
		file(url) {
			const path = cdnBase && addresses.uploadPath(url);

			return Promise.resolve(path ? cdnBase + path : url);
		},
		image: () => Promise.resolve(null),
		shareImage: () => Promise.resolve(null),
	};
}

/**
 * Wraps a `Media` so that fonts come from the site. Browsers refuse a font from another host unless
 * that host sends CORS headers, which few do.
 */
export function withLocalFonts(media: Media, font: Media['file']): Media {
	return { ...media, file: (url) => (isFont(url) ? font(url) : media.file(url)) };
}

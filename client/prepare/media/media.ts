import type { WordPressAddresses } from '../links/addresses.ts';
import { isFont } from './file-types.ts';

/** An image on the public site. */
export interface Image {
	/** Narrowest first. An image that must stay intact has one. */
	candidates: { url: string; width: number | null }[];
	/** Of the widest source; `null` for one that has no size in pixels. */
	size: { width: number; height: number } | null;
}

/** An image's ID in WordPress's library, where its markup tells. `null` if it seems deleted. */
export type Attachment = number | null | undefined;

/** Decides where visitors get a file from. It is given the URL that WordPress has for the file. */
export interface Media {
	file(url: string): Promise<string>;
	/** `null` leaves the image to `file`. */
	image(url: string, attachment?: Attachment): Promise<Image | null>;
}

/** Leaves files where they are or, given a CDN's base URL, takes uploads from there. */
export function remoteMedia(addresses: WordPressAddresses, cdn: string | null): Media {
	const cdnBase = cdn?.replace(/\/+$/, '');

	return {
		file(url) {
			const path = cdnBase && addresses.uploadPath(url);

			return Promise.resolve(path ? cdnBase + path : url);
		},
		image: () => Promise.resolve(null),
	};
}

/** Browsers refuse a font from another host unless it sends CORS headers, which few do. */
export function withLocalFonts(media: Media, font: Media['file']): Media {
	return { ...media, file: (url) => (isFont(url) ? font(url) : media.file(url)) };
}

import { open } from 'node:fs/promises';
import { digest } from '../../digest.ts';
import { messageOf } from '../../log.ts';
import type { AssetFolder } from '../asset-folder.ts';
import type { Image } from './media.ts';

/** The size of a downloaded image, and the resized copies that were made of the image. */
export interface Encoding {
	size: Image['size'];
	/** The resized copies, narrowest first. An image that is served unchanged has none. */
	variants: { file: string; width: number }[];
	/**
	 * Why the image could not be resized. An SVG or an animation is not resized either, but has no
	 * fault.
	 */
	fault?: string;
}

/** The JPEG copy of an image for the previews of links. */
export interface ShareCopy {
	file: string;
	width: number;
	height: number;
}

const SHARE_SIDE = 1200;
const IMAGE_FILE = /\.(?:jpg|png|gif|webp|avif|tiff?)$/;
const WIDTHS = [400, 800, 1280, 1920];
const MAX_WIDTH = 2560;
/** The greatest height that WebP allows. */
const MAX_HEIGHT = 16_383;
const MAX_MEGAPIXELS = 50;
const WEBP = { quality: 80, effort: 3 };

/** Makes WebP copies of an image at several widths, none wider than the image itself. */
export async function encode(
	file: string,
	folder: AssetFolder,
	maxWidth = MAX_WIDTH,
): Promise<Encoding> {
	if (!IMAGE_FILE.test(file)) {
		return { size: null, variants: [] };
	}

	const { default: sharp } = await import('sharp');
	const path = folder.pathOf(file);
	let size: Image['size'] = null;

	sharp.cache(false);

	try {
		const { autoOrient, pages = 1 } = await sharp(path, { limitInputPixels: false }).metadata();
		const { width, height } = (size = autoOrient);

		if (pages > 1 || height > MAX_HEIGHT || (await isAnimatedPng(path))) {
			return { size, variants: [] };
		}

		if (width * height > MAX_MEGAPIXELS * 1e6) {
			return { size, variants: [], fault: `it is over the limit of ${MAX_MEGAPIXELS} megapixels` };
		}

		const widest = Math.min(width, maxWidth);
		const name = nameOf(file);
		const variants = [...WIDTHS.filter((step) => step < widest * 0.9), widest].map((step) => ({
			file: `${name}-${step}.webp`,
			width: step,
		}));

		for (const variant of variants) {
			await folder.ensure(variant.file, () =>
				sharp(path, { autoOrient: true, failOn: 'error' })
					.resize(variant.width)
					.webp(WEBP)
					.toBuffer(),
			);
		}

		return {
			size: { width: widest, height: Math.round((height * widest) / width) || 1 },
			variants,
		};
	} catch (error) {
		rethrowSystemError(error);

		return { size, variants: [], fault: messageOf(error).split('\n')[0] };
	}
}

/** Makes the copy for the previews of links. Gives `null` for a file that cannot be read as an image. */
export async function encodeShare(file: string, folder: AssetFolder): Promise<ShareCopy | null> {
	if (!IMAGE_FILE.test(file) && !file.endsWith('.svg')) {
		return null;
	}

	const { default: sharp } = await import('sharp');
	const options = { autoOrient: true, limitInputPixels: MAX_MEGAPIXELS * 1e6 };

	try {
		const { data, info } = await sharp(folder.pathOf(file), options)
			.resize(SHARE_SIDE, SHARE_SIDE, { fit: 'inside', withoutEnlargement: true })
			.flatten({ background: 'white' })
			.jpeg({ quality: 80 })
			.toBuffer({ resolveWithObject: true });
		const copy = { file: `${digest(data)}.jpg`, width: info.width, height: info.height };

		await folder.ensure(copy.file, () => Promise.resolve(data));

		return copy;
	} catch (error) {
		rethrowSystemError(error);

		return null;
	}
}

/** Throws an error such as a full disk's, which must not be remembered as a fault of the image. */
function rethrowSystemError(error: unknown): void {
	if (error instanceof Error && 'code' in error) {
		throw error;
	}
}

/** Tells whether a resized copy of a file was made with other options than today's. */
export function isOutdated(variant: string, file: string): boolean {
	return !variant.startsWith(nameOf(file));
}

function nameOf(file: string): string {
	return digest(file + JSON.stringify(WEBP));
}

/**
 * Tells whether a file is an animated PNG. sharp reads only the first frame, and does not say that
 * there are more.
 */
async function isAnimatedPng(path: string): Promise<boolean> {
	if (!path.endsWith('.png')) {
		return false;
	}

	const handle = await open(path);
	const { buffer } = await handle.read().finally(() => handle.close());

	return buffer.subarray(0, buffer.indexOf('IDAT')).includes('acTL');
}

import pMap from 'p-map';
import { digest } from '../digest.ts';
import { messageOf } from '../log.ts';
import type { AssetFolder } from '../prepare/asset-folder.ts';
import { encode, encodeShare } from '../prepare/media/encode.ts';
import { typeOf } from '../prepare/media/file-types.ts';
import { filesOf, imageKey, type Thumbnail } from './prepared.ts';
import { SourceError } from './source.ts';
import type { StoredItem } from './stored-item.ts';
import { NoReplyError, type Web } from './web.ts';

const WIDEST = 1280;
const AT_ONCE = 3;
/** After so many requests with no reply, a host is not asked again in the same refresh. */
const MOST_SILENCES = 3;

/** The pictures of a source's items, by `imageKey`, with the reason for each that is missing. */
export type Thumbnails = Record<string, Thumbnail | string>;

/** Copies the pictures that are not known yet. With `retry`, those that failed are tried again. */
export async function thumbnailsOf(
	items: StoredItem[],
	known: Thumbnails,
	retry: boolean,
	web: Web,
	folder: AssetFolder,
): Promise<Thumbnails> {
	const urls = new Map(
		items.flatMap((item) => (item.image ? [[imageKey(item), new URL(item.image)]] : [])),
	);
	const silent: string[] = [];

	async function thumbnailOf([key, url]: [string, URL]): Promise<Thumbnail | string> {
		const old = known[key];
		const isWhole = typeof old === 'object' && filesOf(old).every((file) => folder.has(file));

		if (isWhole || (typeof old === 'string' && !retry)) {
			return old;
		}

		if (silent.filter((host) => host === url.host).length >= MOST_SILENCES) {
			return `${url.host} does not answer.`;
		}

		return copy(url, web, folder).catch((error: unknown) => {
			if (!(error instanceof SourceError)) {
				throw error;
			}

			silent.push(error instanceof NoReplyError ? url.host : '');

			return messageOf(error);
		});
	}

	return Object.fromEntries(
		await pMap(urls, async (each) => [each[0], await thumbnailOf(each)] as const, {
			concurrency: AT_ONCE,
		}),
	);
}

/** Only copies that were encoded here are served, so no outside file reaches the site as it came. */
async function copy(url: URL, web: Web, folder: AssetFolder): Promise<Thumbnail> {
	const bytes = Buffer.from(await (await web.get(url)).arrayBuffer());
	const type = typeOf('', '', bytes.toString('latin1', 0, 64));
	const original = `${digest(bytes)}.${type}`;

	if (!/^(?:jpg|png|gif|webp|avif)$/.test(type ?? '')) {
		throw new SourceError(`${url.host} sent something that is no JPEG, PNG, GIF, WebP or AVIF.`);
	}

	await folder.ensure(original, () => Promise.resolve(bytes));

	const { size, variants, fault } = await encode(original, folder, WIDEST);
	const share = !fault && (await encodeShare(original, folder));

	if (!share || !size) {
		throw new SourceError(
			`A picture from ${url.host} cannot be read: ${fault ?? 'it is damaged'}.`,
		);
	}

	// An animation has no resized copies, and is shown by its first frame.
	return variants.length > 0
		? { size, variants, share }
		: { size: share, variants: [share], share };
}

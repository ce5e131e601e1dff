import { assetPath, mediaName } from '../asset-folder.ts';
import type { LinkIndex } from '../links/link-index.ts';
import type { PrepareContext } from '../links/links.ts';
import { withLocalFonts } from '../media/media.ts';
import type { Attachment, Media } from '../media/media.ts';
import type { MediaCopy, MediaCache } from './media-cache.ts';

/** The services behind a `PrepareContext`, whose use `recordLookups` notes. */
export interface Resources extends Pick<
	PrepareContext,
	'addresses' | 'base' | 'search' | 'trailingSlash'
> {
	linkIndex: LinkIndex;
	mediaCache: MediaCache;
	/** Serves media from WordPress or a CDN. `null` when all media is copied to the site. */
	remote: Media | null;
	/** Whether each upload that is used must first be checked with WordPress. */
	revalidatesUploads?: boolean;
}

/**
 * A prepared result, with every look-up that was made for it. The result is valid for as long as
 * its input is the same and each look-up has the same answer.
 */
export interface WithLookups<Result> {
	result: Result;
	/** The questions to the link index, each with its answer, or with `''` if there was no answer. */
	asked: [question: string, answer: string][];
	/**
	 * The media that was asked for, each with the name of its copy, or with `''` if the download
	 * failed, and with what was made from the copy.
	 */
	media: [url: string, file: string, isEncoded: boolean, isShared?: boolean][];
	/** The names of the assets that the result shows. */
	assets: string[];
	warnings: string[];
}

/**
 * Runs `make`, and records the look-ups that `make` does. The assets and warnings are sorted,
 * because downloads finish in any order.
 */
export async function recordLookups<Result>(
	resources: Resources,
	make: (context: PrepareContext) => Promise<Result>,
): Promise<WithLookups<Result>> {
	const { addresses, base, search, trailingSlash, linkIndex, mediaCache, remote } = resources;
	const asked = new Map<string, string>();
	const media = new Map<string, WithLookups<Result>['media'][number]>();
	const assets = new Set<string>();
	const warnings = new Set<string>();

	function publish(url: string, file: string): string {
		const asset = mediaName(url, file);

		assets.add(asset);
		return base + assetPath(asset);
	}

	async function copyOf(
		url: string,
		use: 'file' | 'image' | 'share',
		id?: Attachment,
	): Promise<MediaCopy | null> {
		if (resources.revalidatesUploads && addresses.uploadPath(url)) {
			mediaCache.revalidate(url);
		}

		const copy = await mediaCache.get(url, addresses, id);

		if (typeof copy === 'string') {
			media.set(url, [url, '', false]);
			warnings.add(`could not download ${url}: ${copy}. The page keeps that URL.`);
			return null;
		}

		const [, , isEncoded = false, isShared = false] = media.get(url) ?? [];

		media.set(url, [url, copy.file, isEncoded || use === 'image', isShared || use === 'share']);
		return copy;
	}

	const local: Media = {
		async file(url) {
			const copy = await copyOf(url, 'file');

			return copy ? publish(url, copy.file) : url;
		},
		async shareImage(url) {
			const copy = await copyOf(url, 'share');
			const share = copy && (await mediaCache.shareOf(url, copy));

			return share && { src: publish(url, share.file), width: share.width, height: share.height };
		},
		async image(url, attachment) {
			const copy = await copyOf(url, 'image', attachment);

			if (!copy) {
				return null;
			}

			const { size, variants, fault } = await mediaCache.encodingOf(url, copy);
			const files = variants.length > 0 ? variants : [{ file: copy.file, width: null }];

			if (fault) {
				warnings.add(`could not resize ${url}: ${fault}. It is served as it is.`);
			}

			return {
				size,
				candidates: files.map(({ file, width }) => ({ url: publish(url, file), width })),
			};
		},
	};

	const result = await make({
		addresses,
		base,
		search,
		trailingSlash,
		media: remote ? withLocalFonts(remote, (url) => local.file(url)) : local,
		async fetchStylesheet(url) {
			const copy = await mediaCache.get(url, addresses);

			media.set(url, [url, typeof copy === 'string' ? '' : copy.file, false]);

			if (typeof copy !== 'string' && copy.file.endsWith('.css')) {
				return mediaCache.textOf(copy);
			}

			const reason = typeof copy === 'string' ? copy : 'it is not a stylesheet';
			const outcome = addresses.isFontService(new URL(url))
				? 'Visitors load its fonts from that service.'
				: 'Pages lack its rules.';

			warnings.add(`could not download ${url}: ${reason}. ${outcome}`);
			return null;
		},
		ask(question) {
			const answer = linkIndex.ask(question);

			asked.set(question, answer ?? '');
			return answer;
		},
		warn: (message) => warnings.add(message),
	});

	return {
		result,
		asked: [...asked],
		media: [...media.values()],
		assets: [...assets].sort(),
		warnings: [...warnings].sort(),
	};
}

/** Tells whether every look-up of a result still has the same answer. */
export function isStillValid(
	recorded: WithLookups<unknown>,
	{ linkIndex, mediaCache }: Resources,
): boolean {
	return (
		recorded.asked.every(([question, answer]) => (linkIndex.ask(question) ?? '') === answer) &&
		recorded.media.every(([url, file, ...made]) => mediaCache.peek(url, ...made) === file)
	);
}

/** Tells whether two results use the same downloads and show the same assets. */
export function sameMedia(
	one: WithLookups<unknown> | undefined,
	other: WithLookups<unknown> | undefined,
): boolean {
	const [first, second] = [one, other].map(
		(recorded) => `${recorded?.assets.join() ?? ''}|${recorded?.media.toSorted().join() ?? ''}`,
	);

	return first === second;
}

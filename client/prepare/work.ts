import { assetPath, mediaName } from './asset-folder.ts';
import type { Directory } from './links/directory.ts';
import type { Surroundings } from './links/links.ts';
import type { Copy, Library } from './media/library.ts';
import { withOwnFonts } from './media/media.ts';
import type { Attachment, Media } from './media/media.ts';

/** What any piece of preparing is done in. */
export interface Resources extends Pick<Surroundings, 'addresses' | 'base' | 'search'> {
	directory: Directory;
	library: Library;
	/** `null` when all media is copied to the site. */
	remote: Media | null;
}

/**
 * A result, with all that was looked up to make it. It holds for as long as its input is the same
 * and each look-up has the same answer, so nobody keeps a list of what depends on what.
 */
export interface Work<Result> {
	result: Result;
	/** Questions to the directory. An empty answer means that there was none. */
	asked: [question: string, answer: string][];
	/** An empty `file` means that the download failed. */
	media: [url: string, file: string, isEncoded: boolean][];
	/** The names of the assets that the result shows. */
	assets: string[];
	warnings: string[];
}

/** Runs a piece of preparing, and notes what it looks up. Its lists are sorted, as downloads race. */
export async function record<Result>(
	resources: Resources,
	make: (surroundings: Surroundings) => Promise<Result>,
): Promise<Work<Result>> {
	const { addresses, base, search, directory, library, remote } = resources;
	const asked = new Map<string, string>();
	const media = new Map<string, Work<Result>['media'][number]>();
	const assets = new Set<string>();
	const warnings = new Set<string>();

	function publish(url: string, file: string): string {
		const asset = mediaName(url, file);

		assets.add(asset);
		return base + assetPath(asset);
	}

	async function copyOf(url: string, isEncoded: boolean, id?: Attachment): Promise<Copy | null> {
		const copy = await library.get(url, addresses, id);

		if (typeof copy === 'string') {
			media.set(url, [url, '', false]);
			warnings.add(`could not download ${url}: ${copy}. The page keeps that URL.`);
			return null;
		}

		media.set(url, [url, copy.file, isEncoded || (media.get(url)?.[2] ?? false)]);
		return copy;
	}

	const local: Media = {
		async file(url) {
			const copy = await copyOf(url, false);

			return copy ? publish(url, copy.file) : url;
		},
		async image(url, attachment) {
			const copy = await copyOf(url, true, attachment);

			if (!copy) {
				return null;
			}

			const { size, variants, fault } = await library.encodingOf(url, copy);
			const files = variants.length > 0 ? variants : [{ file: copy.file, width: null }];

			if (fault) {
				warnings.add(`could not resize ${url}: ${fault}. It is served as it is.`);
			}

			return {
				size,
				sources: files.map(({ file, width }) => ({ url: publish(url, file), width })),
			};
		},
	};

	const result = await make({
		addresses,
		base,
		search,
		media: remote ? withOwnFonts(remote, (url) => local.file(url)) : local,
		ask(question) {
			const answer = directory.ask(question);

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

/** Whether all that a piece of work looked up still has the same answer. */
export function holds(work: Work<unknown>, { directory, library }: Resources): boolean {
	return (
		work.asked.every(([question, answer]) => (directory.ask(question) ?? '') === answer) &&
		work.media.every(([url, file, isEncoded]) => library.peek(url, isEncoded) === file)
	);
}

/** Whether two pieces of work use the same downloads and show the same assets. */
export function sameMedia(
	one: Work<unknown> | undefined,
	other: Work<unknown> | undefined,
): boolean {
	const [first, second] = [one, other].map(
		(work) => `${work?.assets.join() ?? ''}|${work?.media.toSorted().join() ?? ''}`,
	);

	return first === second;
}

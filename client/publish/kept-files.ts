// Decides about the files that could not be made anew, and for which no item is to blame. Each stays
// as it is, with the assets that it uses, unless it shows something that has been withdrawn.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { pageFile, PATHS } from '../urls/paths.ts';
import type { ServedFolder } from './served-folder.ts';

const ASSET = new RegExp(`(?:${PATHS.astroAssets}|${PATHS.assets})[^\\s"'()<>,\\\\&#?]+`, 'g');

/**
 * Gives the files to remove: those of `failed` that mention a withdrawn path, and those of `unwanted`
 * that the other failed files do not use.
 */
export function filesToRemove(
	folder: ServedFolder,
	{ failed, unwanted, withdrawn }: Record<'failed' | 'unwanted' | 'withdrawn', string[]>,
	address: SiteAddress,
): string[] {
	const read = (path: string): string =>
		folder.files.has(path) ? readFileSync(join(folder.path, path), 'utf8') : '';
	const hrefs = withdrawn
		.filter((path) => path !== PATHS.home)
		.map((path) => hrefOf(path, address));
	const withdrawnFiles = new Set(withdrawn.map(pageFile));
	const leaking: string[] = [];
	const used = new Set<string>();

	for (const path of failed) {
		const text = read(path);

		if (withdrawnFiles.has(path) || hrefs.some((href) => text.includes(href))) {
			leaking.push(path);
		} else {
			text.match(ASSET)?.forEach((asset) => used.add(asset));
		}
	}

	// A set's loop also meets what is added on the way, so this finds the fonts of each stylesheet.
	for (const asset of used) {
		if (asset.endsWith('.css')) {
			read(asset)
				.match(ASSET)
				?.forEach((inner) => used.add(inner));
		}
	}

	return [...leaking, ...unwanted.filter((path) => !used.has(path))];
}

// Decides about the files that could not be made anew, and for which no item is to blame. Each stays
// as it is, with the assets that it uses, unless it shows something that has been withdrawn.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { pageFile, PATHS, withoutIndex } from '../urls/paths.ts';
import { DiskFailure } from './failure.ts';
import type { ServedFolder, Updated } from './served-folder.ts';

const ASSET = new RegExp(`(?:${PATHS.astroAssets}|${PATHS.assets})[^\\s"'()<>,\\\\&#?]+`, 'g');

/**
 * Gives the files to remove: those of `failed` that show a withdrawn path, and those of `unwanted`
 * that the other failed files do not use.
 */
export function filesToRemove(
	folder: ServedFolder,
	files: { failed: Updated['failed']; unwanted: string[]; withdrawn: string[] },
	{ base }: SiteAddress,
): string[] {
	const { failed, unwanted, withdrawn } = files;
	const { disk = [], view = [] } = Object.groupBy(failed.keys(), (path) =>
		failed.get(path) instanceof DiskFailure ? 'disk' : 'view',
	);
	const leaking = new Set([
		...filesShowing(folder, view, withdrawn, base),
		...listsShowing(folder, disk, withdrawn, base),
	]);
	const used = new Set<string>();

	function addAssetsOf(path: string): void {
		read(folder, path)
			?.match(ASSET)
			?.forEach((asset) => used.add(asset));
	}

	[...failed.keys()].filter((path) => !leaking.has(path)).forEach(addAssetsOf);

	// A set's loop also meets what is added on the way, so this finds the fonts of each stylesheet.
	for (const asset of used) {
		if (asset.endsWith('.css')) {
			addAssetsOf(asset);
		}
	}

	return [...leaking, ...unwanted.filter((path) => !used.has(path))];
}

/**
 * Picks those of some files that are a withdrawn page, or a list or a feed that shows one. Other items' pages
 * may all link to it, as to a related post, and so may every page through a menu. Those are not picked,
 * because a full disk must not cost the site every page.
 */
export function listsShowing(
	folder: ServedFolder,
	files: string[],
	withdrawn: string[],
	base: string,
): string[] {
	const layout = read(folder, PATHS.notFound) ?? '';
	const notInMenus = withdrawn.filter((path) => !linkTest(hrefOf(path, { base }))(layout));
	const own = new Set(withdrawn.map(pageFile));
	const others = files.filter((file) => !own.has(file) && !folder.items.get(file));
	const { pages = [], feeds = [] } = Object.groupBy(others, (file) =>
		file.endsWith('.html') ? 'pages' : 'feeds',
	);

	return [
		...files.filter((file) => own.has(file)),
		...filesShowing(folder, pages, notInMenus, base),
		...filesShowing(folder, feeds, withdrawn, base),
	];
}

/** Picks those of some files that are a withdrawn page, or link to one, or cannot be read. */
function filesShowing(
	folder: ServedFolder,
	files: string[],
	withdrawn: string[],
	base: string,
): string[] {
	const own = new Set(withdrawn.map(pageFile));
	const links = [...new Set(withdrawn)]
		.filter((path) => path !== PATHS.home)
		.map((path) => linkTest(hrefOf(path, { base })));

	function hasLink(file: string): boolean {
		const text = links.length > 0 ? read(folder, file) : '';

		return text === undefined || links.some((isIn) => isIn(text));
	}

	return files.filter((file) => own.has(file) || hasLink(file));
}

/** Gives the paths at which links may name the pages among some files. */
export function withdrawnPaths(files: string[]): string[] {
	return files
		.filter((file) => file.endsWith('.html'))
		.flatMap((file) => {
			const path = withoutIndex(file);

			return path === file ? [file, file.replace(/\.html$/, '')] : path;
		});
}

/** Makes the test of whether a text has an `href` as a whole path: `/news/`, but not `/category/news/`. */
function linkTest(href: string): (text: string) => boolean {
	const escaped = href.replace(/[^\w/%-]/g, '\\$&');
	const pattern = new RegExp(`${escaped}(?<=(?:[^\\w%.~-]|//[^/\\s"'<>]+)${escaped})(?![\\w%/-])`);

	return (text) => pattern.test(text);
}

/** Gives a file's text, which is `''` if there is no such file, or nothing if it cannot be read. */
function read(folder: ServedFolder, path: string): string | undefined {
	try {
		return folder.files.has(path) ? readFileSync(join(folder.path, path), 'utf8') : '';
	} catch {
		return undefined;
	}
}

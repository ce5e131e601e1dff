import { decodePath } from '../urls/encoding.ts';
import { assetPath, withoutLabel, mediaName } from './asset-folder.ts';
import type { AssetFolder } from './asset-folder.ts';
import type { ItemTable } from './cache/item-table.ts';
import type { PreparedListings } from './cache/listing-seo-cache.ts';
import type { WithLookups } from './cache/lookups.ts';
import { bodyOf } from './cache/packed-item.ts';
import type { PackedItem } from './cache/packed-item.ts';
import type { SharedSheet } from './cache/plugin-styles-cache.ts';
import type { PreparedStyles } from './cache/styles-cache.ts';
import type { Content, PreparedSite } from './content.ts';
import type { Declarations } from './declarations.ts';
import { isFont } from './media/file-types.ts';

/** The prepared parts from which one `Content` is assembled. */
export interface ContentParts {
	cursor: string | null;
	declared: Declarations;
	site: WithLookups<PreparedSite>;
	styles: PreparedStyles;
	table: ItemTable;
	/** The files of plugins' stylesheets that the items use, by key. */
	sharedSheets: ReadonlyMap<string, SharedSheet>;
	listings: PreparedListings;
}

/**
 * Assembles the prepared parts into a `Content`. Pass `known` when an earlier content has the
 * same assets, to save listing them again.
 */
export function contentOf(
	{ cursor, declared, site, styles, table, sharedSheets, listings }: ContentParts,
	folder: AssetFolder,
	known?: Pick<Content, 'assets' | 'uploads'>,
): Content {
	const fonts = [styles, ...sharedSheets.values()]
		.flatMap(({ media }) => media)
		.filter(([url, file]) => file && isFont(url))
		.map(([url, file]) => ({ url, asset: mediaName(url, file) }));
	let allAssets: ReadonlyMap<string, string> | undefined;
	let uploads: ReadonlyMap<string, string> | undefined;

	function itemOf(id: number): PackedItem {
		const item = table.get(id);

		if (!item) {
			throw new Error(`The content has no item ${id}.`);
		}

		return item;
	}

	function assetsOf(
		items: Iterable<PackedItem>,
		others: Iterable<WithLookups<unknown>> = [],
	): Map<string, string> {
		const assets = new Set([...site.assets, ...fonts.map(({ asset }) => asset)]);
		const sheets = new Set<number>();
		const shared = new Set<SharedSheet | undefined>();

		for (const recorded of items) {
			recorded.assets.forEach((asset) => assets.add(asset));
			recorded.result.sheets.forEach((sheet) => sheets.add(sheet));
			recorded.result.sharedSheets?.forEach(([key]) => shared.add(sharedSheets.get(key)));
		}

		for (const recorded of [...shared, ...others]) {
			recorded?.assets.forEach((asset) => assets.add(asset));
		}

		for (const sheet of shared) {
			if (sheet?.result.asset) {
				assets.add(sheet.result.asset);
			}
		}

		for (const { asset, css } of styles.result.sheets.filter((_, index) => sheets.has(index))) {
			assets.add(asset);
			styles.assets.filter((used) => css.includes(used)).forEach((used) => assets.add(used));
		}

		return new Map(
			Array.from(assets, (asset) => [assetPath(asset), folder.pathOf(withoutLabel(asset))]),
		);
	}

	return {
		cursor,
		declared,
		site: site.result,
		entries: table.entries,
		failures: table.failures,
		listingSeo: listings.byPath,
		fonts: Object.fromEntries(fonts.map(({ url, asset }) => [url, assetPath(asset)])),
		body: (id) => bodyOf(itemOf(id)),
		assets:
			known?.assets ?? (() => (allAssets ??= assetsOf(table.all(), listings.recorded.values()))),
		uploads: known?.uploads ?? (() => (uploads ??= uploadsOf([site, ...table.all()], site.result))),
		assetsOf: (id) => assetsOf([itemOf(id)]),
	};
}

/** Finds the uploads that are published unchanged. A resized image has other bytes and another type. */
function uploadsOf(users: WithLookups<unknown>[], { uploads }: PreparedSite): Map<string, string> {
	const copies = new Map<string, string>();

	for (const { media, assets } of users) {
		for (const [url, file] of media) {
			const isUpload = uploads && url.startsWith(uploads.url) && !url.includes('?');
			const asset = isUpload && file && mediaName(url, file);

			if (asset && assets.includes(asset)) {
				copies.set(uploads.path + decodePath(url.slice(uploads.url.length)), assetPath(asset));
			}
		}
	}

	return copies;
}

import { assetPath, withoutLabel, mediaName } from './asset-folder.ts';
import type { AssetFolder } from './asset-folder.ts';
import type { ItemTable } from './cache/item-table.ts';
import type { PreparedListings } from './cache/listing-seo-cache.ts';
import type { Recorded } from './cache/lookups.ts';
import { bodyOf } from './cache/packed-item.ts';
import type { PackedItem } from './cache/packed-item.ts';
import type { SharedSheet } from './cache/plugin-styles-cache.ts';
import type { PreparedStyles } from './cache/styles-cache.ts';
import type { Content, PreparedSite } from './content.ts';
import { isFont } from './media/file-types.ts';

/** The prepared parts from which one `Content` is assembled. */
export interface ContentParts {
	cursor: string | null;
	site: Recorded<PreparedSite>;
	styles: PreparedStyles;
	table: ItemTable;
	/** The files of plugins' stylesheets that the items use, by key. */
	sharedSheets: ReadonlyMap<string, SharedSheet>;
	listings: PreparedListings;
}

/**
 * Assembles the prepared parts into a `Content`. Pass `knownAssets` when an earlier content has the
 * same assets, to save listing them again.
 */
export function contentOf(
	{ cursor, site, styles, table, sharedSheets, listings }: ContentParts,
	folder: AssetFolder,
	knownAssets?: Content['assets'],
): Content {
	const fonts = [styles, ...sharedSheets.values()]
		.flatMap(({ media }) => media)
		.filter(([url, file]) => file && isFont(url))
		.map(([url, file]) => ({ url, asset: mediaName(url, file) }));
	let allAssets: ReadonlyMap<string, string> | undefined;

	function itemOf(id: number): PackedItem {
		const item = table.get(id);

		if (!item) {
			throw new Error(`The content has no item ${id}.`);
		}

		return item;
	}

	function assetsOf(
		items: Iterable<PackedItem>,
		others: Iterable<Recorded<unknown>> = [],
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
		site: site.result,
		entries: table.entries,
		failures: table.failures,
		listingSeo: listings.byPath,
		fonts: Object.fromEntries(fonts.map(({ url, asset }) => [url, assetPath(asset)])),
		body: (id) => bodyOf(itemOf(id)),
		assets:
			knownAssets ?? (() => (allAssets ??= assetsOf(table.all(), listings.recorded.values()))),
		assetsOf: (id) => assetsOf([itemOf(id)]),
	};
}

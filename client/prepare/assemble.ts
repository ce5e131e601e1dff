import { assetPath, fileOf } from './asset-folder.ts';
import type { AssetFolder } from './asset-folder.ts';
import type { Content, Entry, PreparedSite } from './content.ts';
import { bodyOf } from './items.ts';
import type { ItemWork } from './items.ts';
import type { StylesWork } from './styles.ts';
import type { Work } from './work.ts';

/** All the work that one content is made of. */
export interface Parts {
	cursor: string | null;
	site: Work<PreparedSite>;
	styles: StylesWork;
	items: ReadonlyMap<number, ItemWork>;
}

/** `knownAssets` spares listing them again, when they are those of an earlier content. */
export function contentOf(
	{ cursor, site, styles, items }: Parts,
	folder: AssetFolder,
	knownAssets?: Content['assets'],
): Content {
	const entries = new Map<number, Entry>();
	let allAssets: ReadonlyMap<string, string> | undefined;

	items.forEach(({ result }, id) => entries.set(id, result.entry));

	function itemOf(id: number): ItemWork {
		const item = items.get(id);

		if (!item) {
			throw new Error(`The content has no item ${id}.`);
		}

		return item;
	}

	function assetsOf(works: Iterable<ItemWork>): Map<string, string> {
		const assets = new Set(site.assets);
		const sheets = new Set<number>();

		for (const work of works) {
			work.assets.forEach((asset) => assets.add(asset));
			work.result.sheets.forEach((sheet) => sheets.add(sheet));
		}

		for (const { asset, css } of styles.result.sheets.filter((_, index) => sheets.has(index))) {
			assets.add(asset);
			styles.assets.filter((used) => css.includes(used)).forEach((used) => assets.add(used));
		}

		return new Map(Array.from(assets, (asset) => [assetPath(asset), folder.pathOf(fileOf(asset))]));
	}

	return {
		cursor,
		site: site.result,
		entries,
		body: (id) => bodyOf(itemOf(id)),
		assets: knownAssets ?? (() => (allAssets ??= assetsOf(items.values()))),
		assetsOf: (id) => assetsOf([itemOf(id)]),
	};
}

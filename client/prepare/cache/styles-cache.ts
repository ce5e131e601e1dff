import { digest } from '../../digest.ts';
import type { Snapshot } from '../../store/snapshot.ts';
import { assetName, withoutLabel } from '../asset-folder.ts';
import type { AssetFolder } from '../asset-folder.ts';
import { prepareStylesheets } from '../css/stylesheets.ts';
import type { Stylesheet } from '../css/stylesheets.ts';
import { LinkIndex } from '../links/link-index.ts';
import { Links } from '../links/links.ts';
import type { CacheDatabase } from './database.ts';
import { isStillValid, recordLookups } from './lookups.ts';
import type { Resources, WithLookups } from './lookups.ts';
import { readStyles, writeStyles } from './rows.ts';

/** The site's prepared stylesheets, with the look-ups that were made for them. */
export type PreparedStyles = WithLookups<{
	/** A hash of the settings and of the CSS from which the stylesheets were prepared. */
	inputDigest: string;
	/**
	 * A hash of the settings and the stylesheets' names: all that a prepared item depends on besides
	 * the stored item and its look-ups.
	 */
	stylesDigest: string;
	sheets: (Stylesheet & { asset: string })[];
}>;

/** Keeps the site's stylesheets prepared, and their files in the asset folder. */
export class StylesCache {
	readonly #folder: AssetFolder;
	readonly #database: CacheDatabase;
	#recorded?: PreparedStyles;
	#css?: { siteDigest: string; digest: string };
	#isOnDisk = false;

	constructor(folder: AssetFolder, database: CacheDatabase) {
		this.#folder = folder;
		this.#database = database;
	}

	/** Makes the next update check that the stylesheets' files are still on disk. */
	recheckFiles(): void {
		this.#isOnDisk = false;
	}

	/**
	 * Brings the stylesheets up to a snapshot. The result is the same object for as long as nothing
	 * has changed.
	 */
	async update(
		{ site, siteDigest }: Snapshot,
		withoutIndex: Omit<Resources, 'linkIndex'>,
		settingsDigest: string,
		fresh: boolean,
	): Promise<PreparedStyles> {
		// A stylesheet refers to files but never to pages, so its link index needs no items.
		const resources = { ...withoutIndex, linkIndex: new LinkIndex(site, new Map(), []) };

		if (this.#css?.siteDigest !== siteDigest) {
			this.#css = { siteDigest, digest: digest(JSON.stringify(site.css)) };
		}

		const inputDigest = settingsDigest + this.#css.digest;
		let recorded = this.#recorded ?? readStyles(this.#database);

		if (
			fresh ||
			recorded?.result.inputDigest !== inputDigest ||
			!isStillValid(recorded, resources)
		) {
			recorded = await recordLookups(resources, async (context) => {
				const prepared = await prepareStylesheets(site.css, new Links(context, '/'));
				const sheets = prepared.map((sheet) => ({
					...sheet,
					asset: assetName(sheet.name, `${digest(sheet.css)}.css`),
				}));

				return {
					inputDigest,
					stylesDigest: digest(settingsDigest + sheets.map(({ asset }) => asset).join()),
					sheets,
				};
			});
			writeStyles(this.#database, recorded);
			this.#isOnDisk = false;
		}

		if (!this.#isOnDisk) {
			await Promise.all(
				recorded.result.sheets.map(({ asset, css }) =>
					this.#folder.ensure(withoutLabel(asset), () => css),
				),
			);
			this.#isOnDisk = true;
		}

		return (this.#recorded = recorded);
	}
}

import { digest } from '../digest.ts';
import type { Snapshot } from '../store/snapshot.ts';
import { assetName, withoutLabel } from './asset-folder.ts';
import type { AssetFolder } from './asset-folder.ts';
import { prepareStylesheets } from './css/stylesheets.ts';
import type { Stylesheet } from './css/stylesheets.ts';
import { Directory } from './links/directory.ts';
import { Links } from './links/links.ts';
import type { Memo } from './memo.ts';
import { holds, record } from './work.ts';
import type { Resources, Work } from './work.ts';

/** The site's stylesheets. */
export type StylesWork = Work<{
	/** A fingerprint of what they were made from. */
	source: string;
	/** A fingerprint of the recipe and the sheets: all that an item needs besides its own look-ups. */
	context: string;
	sheets: (Stylesheet & { asset: string })[];
}>;

/** Keeps the site's stylesheets prepared, and on disk. */
export class Styles {
	readonly #folder: AssetFolder;
	readonly #memo: Memo;
	#work?: StylesWork;
	#css?: { siteDigest: string; digest: string };
	#isOnDisk = false;

	constructor(folder: AssetFolder, memo: Memo) {
		this.#folder = folder;
		this.#memo = memo;
	}

	/** Has the next update check that the files are still there. */
	doubt(): void {
		this.#isOnDisk = false;
	}

	/** Gives the same object for as long as nothing has changed. */
	async update(
		{ site, siteDigest }: Snapshot,
		shared: Omit<Resources, 'directory'>,
		recipe: string,
		fresh: boolean,
	): Promise<StylesWork> {
		// A stylesheet has files, but no links.
		const resources = { ...shared, directory: new Directory(site, new Map(), []) };

		if (this.#css?.siteDigest !== siteDigest) {
			this.#css = { siteDigest, digest: digest(JSON.stringify(site.css)) };
		}

		const source = recipe + this.#css.digest;
		let work = this.#work ?? [...this.#memo.read<StylesWork>('styles')][0]?.value;

		if (fresh || work?.result.source !== source || !holds(work, resources)) {
			work = await record(resources, async (surroundings) => {
				const prepared = await prepareStylesheets(site.css, new Links(surroundings, '/'));
				const sheets = prepared.map((sheet) => ({
					...sheet,
					asset: assetName(sheet.name, `${digest(sheet.css)}.css`),
				}));

				return {
					source,
					context: digest(recipe + sheets.map(({ asset }) => asset).join()),
					sheets,
				};
			});
			this.#memo.write('styles', '', work);
			this.#isOnDisk = false;
		}

		if (!this.#isOnDisk) {
			await Promise.all(
				work.result.sheets.map(({ asset, css }) =>
					this.#folder.ensure(withoutLabel(asset), () => css),
				),
			);
			this.#isOnDisk = true;
		}

		return (this.#work = work);
	}
}

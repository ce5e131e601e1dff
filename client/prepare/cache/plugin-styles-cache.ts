import { digest } from '../../digest.ts';
import type { Snapshot } from '../../store/snapshot.ts';
import { assetName, type AssetFolder, withoutLabel } from '../asset-folder.ts';
import { type PluginCss, preparePluginCss } from '../css/plugin-css.ts';
import { isFont } from '../media/file-types.ts';
import type { Bundle } from '../plugin-styles.ts';
import type { CacheDatabase } from './database.ts';
import { isStillValid, type WithLookups, recordLookups, type Resources } from './lookups.ts';
import { runOnce } from './run-once.ts';

/** A bundle of plugins' stylesheets as a file that pages share, with the look-ups made for it. */
export type SharedSheet = WithLookups<
	Omit<PluginCss, 'css'> & {
		/** A hash of all that the file is made from. */
		key: string;
		/** A hash of all that an item takes from the result. */
		digest: string;
		/** The file's asset name, or `null` if no rule is left. */
		asset: string | null;
	}
>;

/** Names a shared sheet, and the result that an item was prepared with. */
export type SheetUse = [key: string, digest: string];

/** How many stylesheets' texts are kept while a prepare goes through the items. */
const REMEMBERED_TEXTS = 200;

/**
 * Keeps the plugins' stylesheets prepared, and their files in the asset folder. Each is prepared
 * when the first item asks for it.
 */
export class PluginStylesCache {
	readonly #folder: AssetFolder;
	readonly #database: CacheDatabase;
	readonly #sheets = new Map<string, SharedSheet>();
	readonly #preparing = new Map<string, Promise<SharedSheet>>();
	readonly #texts = new Map<string, Promise<string | undefined>>();
	/** The keys of the sheets that must be prepared again before they are used. */
	#outdated = new Set<string>();

	constructor(folder: AssetFolder, database: CacheDatabase) {
		this.#folder = folder;
		this.#database = database;
	}

	/** Reads the sheets that the database lists. One whose file is not among `files` is outdated. */
	load(files: ReadonlySet<string>): void {
		for (const { key, value } of this.#database.read<SharedSheet>('plugin-styles')) {
			this.#sheets.set(key, value);
		}

		for (const [key, { result }] of this.#sheets) {
			if (result.asset && !files.has(withoutLabel(result.asset))) {
				this.#outdated.add(key);
			}
		}
	}

	/** Has every sheet prepared again before its next use. */
	outdateAll(): void {
		this.#outdated = new Set(this.#sheets.keys());
	}

	/** Reads a stylesheet from the store. Most items list the same few, so the texts are remembered. */
	text(hash: string, snapshot: Snapshot): Promise<string | undefined> {
		const text = this.#texts.get(hash) ?? snapshot.stylesheet(hash);

		if (this.#texts.size >= REMEMBERED_TEXTS) {
			this.forgetTexts();
		}

		this.#texts.set(hash, text);
		return text;
	}

	/** Frees the remembered texts. */
	forgetTexts(): void {
		this.#texts.clear();
	}

	/** Gives the sheet for a bundle, and prepares it if no valid one is known. */
	async share(bundle: Bundle, settingsDigest: string, resources: Resources): Promise<SharedSheet> {
		const key = digest(JSON.stringify([settingsDigest, bundle.hashes, bundle.bodyClasses]));

		if (resources.revalidatesUploads) {
			for (const [url] of this.#sheets.get(key)?.media ?? []) {
				if (resources.addresses.uploadPath(url) && !isFont(url)) {
					resources.mediaCache.revalidate(url);
				}
			}
		}

		return (
			this.#valid(key, resources) ??
			runOnce(this.#preparing, key, () => this.#prepare(key, bundle, resources))
		);
	}

	/** Tells whether the sheets that an item was prepared with are still the right ones. */
	areCurrent(uses: readonly SheetUse[], resources: Resources): boolean {
		return uses.every(([key, used]) => this.#valid(key, resources)?.result.digest === used);
	}

	/** Gives the sheets that some items use, by key. */
	usedBy(items: Iterable<{ result: { sharedSheets?: SheetUse[] } }>): Map<string, SharedSheet> {
		const used = new Map<string, SharedSheet>();

		for (const { result } of items) {
			for (const [key] of result.sharedSheets ?? []) {
				const sheet = this.#sheets.get(key);

				if (sheet) {
					used.set(key, sheet);
				}
			}
		}

		return used;
	}

	/** Forgets every sheet that is not in `used`. */
	keepOnly(used: ReadonlyMap<string, SharedSheet>): void {
		for (const key of this.#sheets.keys()) {
			if (!used.has(key)) {
				this.#sheets.delete(key);
				this.#outdated.delete(key);
				this.#database.delete('plugin-styles', key);
			}
		}
	}

	#valid(key: string, resources: Resources): SharedSheet | undefined {
		const sheet = this.#sheets.get(key);

		return sheet && !this.#outdated.has(key) && isStillValid(sheet, resources) ? sheet : undefined;
	}

	async #prepare(key: string, bundle: Bundle, resources: Resources): Promise<SharedSheet> {
		const recorded = await recordLookups(resources, async (context) => {
			const { css, ...rest } = await preparePluginCss(bundle.texts, bundle.bodyClasses, context);
			const file = `${digest(css)}.css`;
			const asset = css ? assetName('plugin', file) : null;

			if (asset) {
				await this.#folder.ensure(file, () => css);
			}

			return { ...rest, key, asset, digest: digest(JSON.stringify([asset, rest])) };
		});
		// Keep a copy, because the parser's strings are slices that would keep the whole text in memory.
		const sheet = JSON.parse(JSON.stringify(recorded)) as SharedSheet;

		this.#sheets.set(key, sheet);
		this.#outdated.delete(key);
		this.#database.write('plugin-styles', key, sheet);

		return sheet;
	}
}

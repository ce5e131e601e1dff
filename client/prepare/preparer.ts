import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import { codeDigest } from '../code-digest.ts';
import { digest } from '../digest.ts';
import type { Log } from '../log.ts';
import type { Snapshot } from '../store/snapshot.ts';
import type { TrailingSlash } from '../urls/paths.ts';
import { contentOf } from './assemble.ts';
import type { ContentParts } from './assemble.ts';
import { AssetFolder, withoutLabel } from './asset-folder.ts';
import { CacheDatabase } from './cache/database.ts';
import { ItemCache } from './cache/item-cache.ts';
import { KeptBytes } from './cache/kept-bytes.ts';
import { ListingSeoCache } from './cache/listing-seo-cache.ts';
import { isStillValid, recordLookups, sameMedia } from './cache/lookups.ts';
import type { Resources, WithLookups } from './cache/lookups.ts';
import { MediaCache } from './cache/media-cache.ts';
import { PluginStylesCache } from './cache/plugin-styles-cache.ts';
import { StylesCache } from './cache/styles-cache.ts';
import type { Content, PreparedSite } from './content.ts';
import { blockRulesOf, type Declarations, NO_DECLARATIONS, wordRulesOf } from './declarations.ts';
import { WordPressAddresses } from './links/addresses.ts';
import type { AddressOptions } from './links/addresses.ts';
import { remoteMedia } from './media/media.ts';
import { prepareSite } from './site.ts';
import { logWarnings } from './warnings.ts';

/** The settings that shape prepared content. */
export interface PreparerOptions extends AddressOptions {
	dataDir: string;
	/** Where media is served from: `local`, `remote`, or the base URL of a CDN. */
	media: string;
	/** Whether the site has a search page. The default is `true`. */
	search?: boolean;
	trailingSlash?: TrailingSlash | undefined;
	/** The size of the largest file that the site's host takes. A larger one stays on WordPress. */
	maxFileBytes?: number | undefined;
	log: Log;
}

interface PrepareOptions {
	fresh?: boolean;
	rebuild?: string;
	declared?: Declarations;
}

/**
 * How long a prepare waits for failed downloads to be tried again. A download that finishes later
 * is used by the next prepare.
 */
const RETRY_WAIT_MS = { afterAnEdit: 20, otherwise: 5000 };

/** Turns snapshots of the store into content, and repeats only the work whose input has changed. */
export class Preparer {
	readonly #options: PreparerOptions;
	readonly #folder: AssetFolder;
	readonly #database: CacheDatabase;
	readonly #mediaCache: MediaCache;
	readonly #styles: StylesCache;
	readonly #pluginStyles: PluginStylesCache;
	readonly #items: ItemCache;
	readonly #listings = new ListingSeoCache();
	readonly #inTurn = pLimit(1);
	#last?: { parts: ContentParts; content: Content; startedAt: number };
	/** What the last prepared site was made from. */
	#siteInputs: unknown[] = [];
	/** The last Rebuild that was carried out, for when the database cannot be read. */
	#rebuild?: string;
	/** Whether a file or a download may have gone out of use since the last clean-up. */
	#mayHaveUnusedFiles = true;

	constructor(options: PreparerOptions) {
		this.#options = options;
		this.#folder = new AssetFolder(options.dataDir);
		this.#database = new CacheDatabase(options.dataDir, options.log);
		this.#mediaCache = new MediaCache(this.#folder, this.#database, options.maxFileBytes);
		this.#styles = new StylesCache(this.#folder, this.#database);
		this.#pluginStyles = new PluginStylesCache(this.#folder, this.#database);
		this.#items = new ItemCache(this.#database, new KeptBytes(options.dataDir), options.log);
	}

	/**
	 * Prepares a snapshot. With `fresh`, or with the name of a Rebuild that is new to this data folder,
	 * prepares everything again, and asks the host of each file whether the file has changed.
	 */
	prepare(
		snapshot: Snapshot,
		{ fresh = false, rebuild, declared = NO_DECLARATIONS }: PrepareOptions = {},
	): Promise<Content> {
		return this.#inTurn(async () => {
			try {
				const [done] = [...this.#database.read<string>('rebuild')];
				const isRebuild = rebuild !== undefined && rebuild !== (done?.value ?? this.#rebuild);
				const content = await this.#prepare(snapshot, declared, fresh || isRebuild);

				if (isRebuild) {
					this.#rebuild = rebuild;
					this.#database.write('rebuild', '', rebuild);
				}

				return content;
			} finally {
				this.#pluginStyles.forgetTexts();
				this.#database.flush();
			}
		});
	}

	/** Deletes the files and records that the newest content does not use. */
	cleanUp(content: Content): Promise<void> {
		return this.#inTurn(async () => {
			const last = this.#last;

			// Only the newest real content shows what is in use. The empty site for a WordPress that is
			// down does not, and neither does this content if another process has prepared since.
			if (
				content !== last?.content ||
				content.cursor === null ||
				this.#database.hasForeignWrites()
			) {
				return;
			}

			if (this.#mayHaveUnusedFiles) {
				const { table, site, styles, sharedSheets, listings } = last.parts;
				const shared = [...sharedSheets.values()];
				const urls = [
					site,
					styles,
					...shared,
					...listings.recorded.values(),
					...table.all(),
				].flatMap(({ media }) => media.map(([url]) => url));
				const files = [
					...this.#mediaCache.keepOnly(new Set(urls)),
					...styles.result.sheets.map(({ asset }) => withoutLabel(asset)),
					...shared.flatMap(({ result: { asset } }) => (asset ? [withoutLabel(asset)] : [])),
				];

				this.#pluginStyles.keepOnly(sharedSheets);
				this.#database.flush();
				await this.#folder.keepOnly(new Set(files), last.startedAt);
				this.#mayHaveUnusedFiles = false;
			}
		});
	}

	close(): void {
		this.#mediaCache.stop();
		this.#database.close();
	}

	async #prepare(snapshot: Snapshot, declared: Declarations, fresh: boolean): Promise<Content> {
		const startedAt = Date.now();
		const last = this.#last;
		const { base, media, search = true, trailingSlash, log } = this.#options;
		const rules = {
			blocks: blockRulesOf(declared.blocks, snapshot.site),
			fields: declared.fields,
			fieldsDigest: declared.fieldsDigest,
			words: wordRulesOf(declared.words, snapshot.site),
		};
		const settingsDigest = settingsDigestOf(this.#options, snapshot, [
			rules.blocks,
			rules.words,
			declared.fieldsDigest,
		]);
		const addresses = new WordPressAddresses(snapshot.site.addresses, this.#options);
		const remote = media === 'local' ? null : remoteMedia(addresses, cdnOf(media));
		const mediaCache = this.#mediaCache;
		const resources = { addresses, base, search, trailingSlash, mediaCache, remote };

		this.#mediaCache.beginPrepare();
		await this.#checkFiles(fresh);
		await this.#retryDownloads(addresses, snapshot.cursor !== last?.content.cursor);

		const styles = await this.#styles.update(snapshot, resources, settingsDigest, fresh);
		const itemStyles = { site: styles, plugins: this.#pluginStyles, rules, settingsDigest };
		const { table, linkIndex } = await this.#items.update(snapshot, resources, itemStyles, fresh);
		const site = await this.#prepareSite(snapshot, { ...resources, linkIndex }, fresh);
		const listings = await this.#listings.update(
			snapshot,
			{ ...resources, linkIndex },
			settingsDigest,
			fresh,
		);
		const sharedSheets =
			last && table.isMediaSame ? last.parts.sharedSheets : this.#pluginStyles.usedBy(table.all());

		const parts = {
			cursor: snapshot.cursor,
			declared,
			site,
			styles,
			table,
			sharedSheets,
			listings,
		};
		const areAssetsSame =
			styles === last?.parts.styles &&
			listings === last.parts.listings &&
			table.isMediaSame &&
			sameMedia(site, last.parts.site);
		const content = contentOf(parts, this.#folder, areAssetsSame ? last.content : undefined);

		logWarnings(log, parts, last?.parts);
		this.#mayHaveUnusedFiles ||= !areAssetsSame;
		this.#last = { parts, content, startedAt };
		this.#siteInputs = [snapshot.siteDigest, linkIndex, mediaCache.changeCount];

		return content;
	}

	/**
	 * Reads the asset folder again if another process has written to the cache, since that process
	 * may have added or deleted files.
	 */
	async #checkFiles(fresh: boolean): Promise<void> {
		if (fresh) {
			await this.#folder.deleteDamaged();
		}

		if (fresh || this.#database.hasForeignWrites()) {
			this.#database.markWritesSeen();
			const files = await this.#folder.list();

			this.#mediaCache.load(files);
			this.#pluginStyles.load(files);
			this.#styles.recheckFiles();
			this.#mayHaveUnusedFiles = true;
		}

		if (fresh) {
			this.#mediaCache.revalidateAll();
			this.#pluginStyles.outdateAll();
		}
	}

	async #retryDownloads(addresses: WordPressAddresses, isEdit: boolean): Promise<void> {
		const retrying = this.#mediaCache.retry(addresses);

		if (retrying) {
			const wait = isEdit ? RETRY_WAIT_MS.afterAnEdit : RETRY_WAIT_MS.otherwise;

			await Promise.race([retrying, sleep(wait, undefined, { ref: false })]);
		}
	}

	/**
	 * Prepares the site's menus, icon and redirect rules. An unchanged result is replaced with the last
	 * one, so that callers can compare with `===`.
	 */
	async #prepareSite(
		{ site, siteDigest }: Snapshot,
		resources: Resources,
		fresh: boolean,
	): Promise<WithLookups<PreparedSite>> {
		const last = this.#last?.parts.site;
		const inputs = [siteDigest, resources.linkIndex, this.#mediaCache.changeCount];
		const [isSiteSame, ...areAnswersSame] = inputs.map((each, at) => each === this.#siteInputs[at]);

		if (last && !fresh && isSiteSame) {
			if (!areAnswersSame.includes(false) || isStillValid(last, resources)) {
				return last;
			}
		}

		const recorded = await recordLookups(resources, (context) =>
			prepareSite(site, context, cdnOf(this.#options.media)),
		);

		if (last && isDeepStrictEqual(recorded.result, last.result)) {
			return { ...recorded, result: last.result };
		}

		return recorded;
	}
}

/** Hashes the code, settings and addresses on which everything that is prepared depends. */
function settingsDigestOf(options: PreparerOptions, { site }: Snapshot, declared: unknown): string {
	const { wordpressUrl, origin, base, media, mediaHosts, search = true, trailingSlash } = options;
	const settings = [wordpressUrl, origin, base, media, mediaHosts, search, trailingSlash];

	return digest(JSON.stringify([codeDigest(), settings, site.addresses, declared]));
}

/** Gives the CDN's URL from the `CHISEL_MEDIA` setting, or `null` if the setting names none. */
function cdnOf(setting: string): string | null {
	return setting === 'local' || setting === 'remote' ? null : setting.replace(/\/+$/, '');
}

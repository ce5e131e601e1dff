import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import { digest } from '../digest.ts';
import type { Log } from '../log.ts';
import type { Snapshot } from '../store/snapshot.ts';
import { VERSION } from '../version.ts';
import { contentOf } from './assemble.ts';
import type { Parts } from './assemble.ts';
import { AssetFolder, withoutLabel } from './asset-folder.ts';
import type { Content, PreparedSite } from './content.ts';
import { Items } from './items.ts';
import { Addresses } from './links/addresses.ts';
import type { AddressOptions } from './links/addresses.ts';
import { Library } from './media/library.ts';
import { remoteMedia } from './media/media.ts';
import { Memo } from './memo.ts';
import { prepareSite } from './site.ts';
import { Styles } from './styles.ts';
import { logWarnings } from './warnings.ts';
import { record, sameMedia } from './work.ts';
import type { Resources, Work } from './work.ts';

export interface PreparerOptions extends AddressOptions {
	dataDir: string;
	/** `local`, `remote`, or the base URL of a CDN. */
	media: string;
	/** Whether the site has a search page. The default is `true`. */
	search?: boolean;
	log: Log;
}

/** Raise it when the same input prepares to something else, so that memos of the old way go unused. */
const RECIPE = 1;
/** How long a prepare waits for old failures to be tried again. The rest count for the next one. */
const RETRY_WAIT_MS = { afterAnEdit: 20, otherwise: 5000 };

/** Turns snapshots into content, and does again only the work whose input has changed. */
export class Preparer {
	readonly #options: PreparerOptions;
	readonly #folder: AssetFolder;
	readonly #memo: Memo;
	readonly #library: Library;
	readonly #styles: Styles;
	readonly #items: Items;
	readonly #inTurn = pLimit(1);
	#last?: { parts: Parts; content: Content; startedAt: number };
	/** Whether a file or a download may have gone out of use since the last clean-up. */
	#mayHaveWaste = true;

	constructor(options: PreparerOptions) {
		this.#options = options;
		this.#folder = new AssetFolder(options.dataDir);
		this.#memo = new Memo(options.dataDir, options.log);
		this.#library = new Library(this.#folder, this.#memo);
		this.#styles = new Styles(this.#folder, this.#memo);
		this.#items = new Items(this.#memo, options.log);
	}

	/** With `fresh`, prepares everything anew, and asks the host of each file whether it has changed. */
	prepare(snapshot: Snapshot, { fresh = false } = {}): Promise<Content> {
		return this.#inTurn(async () => {
			try {
				return await this.#prepare(snapshot, fresh);
			} finally {
				this.#memo.flush();
			}
		});
	}

	/** Deletes the files and records that the newest content does not use. */
	cleanUp(content: Content): Promise<void> {
		return this.#inTurn(async () => {
			const last = this.#last;

			// The stand-in for a WordPress that is down says nothing about what is in use,
			// and neither does our content if another process has prepared since.
			if (content !== last?.content || content.cursor === null || this.#memo.isBehind()) {
				return;
			}

			if (this.#mayHaveWaste) {
				const { table, site, styles } = last.parts;
				const urls = [site, styles, ...table.all()].flatMap(({ media }) =>
					media.map(([url]) => url),
				);
				const files = [
					...this.#library.keepOnly(new Set(urls)),
					...styles.result.sheets.map(({ asset }) => withoutLabel(asset)),
				];

				this.#memo.flush();
				await this.#folder.keepOnly(new Set(files), last.startedAt);
				this.#mayHaveWaste = false;
			}
		});
	}

	close(): void {
		this.#library.stop();
		this.#memo.close();
	}

	async #prepare(snapshot: Snapshot, fresh: boolean): Promise<Content> {
		const startedAt = Date.now();
		const last = this.#last;
		const { base, media, search = true, log } = this.#options;
		const recipe = recipeOf(this.#options, snapshot);
		const addresses = new Addresses(snapshot.site.addresses, this.#options);
		const remote =
			media === 'local' ? null : remoteMedia(addresses, media === 'remote' ? null : media);
		const resources = { addresses, base, search, library: this.#library, remote };

		await this.#checkFiles(fresh);
		await this.#retryDownloads(addresses, snapshot.cursor !== last?.content.cursor);

		const styles = await this.#styles.update(snapshot, resources, recipe, fresh);
		const { table, directory } = await this.#items.update(snapshot, resources, styles, fresh);
		const site = await this.#prepareSite(snapshot, { ...resources, directory });

		const parts = { cursor: snapshot.cursor, site, styles, table };
		const areAssetsSame =
			styles === last?.parts.styles && table.isMediaSame && sameMedia(site, last.parts.site);
		const content = contentOf(parts, this.#folder, areAssetsSame ? last.content.assets : undefined);

		logWarnings(log, parts, last?.parts);
		this.#mayHaveWaste ||= !areAssetsSame;
		this.#last = { parts, content, startedAt };

		return content;
	}

	/** Another process that shares the data folder may have added files, or cleaned ours away. */
	async #checkFiles(fresh: boolean): Promise<void> {
		if (fresh || this.#memo.isBehind()) {
			this.#memo.catchUp();
			this.#library.load(await this.#folder.list());
			this.#styles.doubt();
			this.#mayHaveWaste = true;
		}

		if (fresh) {
			this.#library.doubtAll();
		}
	}

	async #retryDownloads(addresses: Addresses, isEdit: boolean): Promise<void> {
		const retrying = this.#library.retry(addresses);

		if (retrying) {
			const wait = isEdit ? RETRY_WAIT_MS.afterAnEdit : RETRY_WAIT_MS.otherwise;

			await Promise.race([retrying, sleep(wait, undefined, { ref: false })]);
		}
	}

	/** It is little work, so it is always done. An equal result gives way to the last, for `===`. */
	async #prepareSite(snapshot: Snapshot, resources: Resources): Promise<Work<PreparedSite>> {
		const work = await record(resources, (surroundings) =>
			prepareSite(snapshot.site, surroundings),
		);
		const last = this.#last?.parts.site.result;

		return last && isDeepStrictEqual(work.result, last) ? { ...work, result: last } : work;
	}
}

/** A fingerprint of what every piece of work depends on. */
function recipeOf(options: PreparerOptions, { site }: Snapshot): string {
	const { wordpressUrl, origin, base, media, mediaHosts, search = true } = options;
	const settings = [wordpressUrl, origin, base, media, mediaHosts, search];

	return digest(JSON.stringify([VERSION, RECIPE, settings, site.addresses]));
}

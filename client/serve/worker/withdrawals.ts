import { count, type Log } from '../../log.ts';
import { type Content, hidesText } from '../../prepare/content.ts';
import { details } from '../../publish/failure.ts';
import { listsShowing, withdrawnPaths } from '../../publish/kept-files.ts';
import type { Ledger } from '../../publish/ledger.ts';
import type { ServedFolder } from '../../publish/served-folder.ts';
import type { Settings } from '../../settings/settings.ts';
import { WordPress } from '../../wordpress/wordpress.ts';

/**
 * Takes withdrawn items off the site after a run has failed, as on a full disk. It only reads from
 * WordPress and deletes files, so it needs no store, no views and no room.
 */
export class Withdrawals {
	readonly #wordpress: WordPress;
	readonly #folder: ServedFolder;
	readonly #ledger: Ledger;
	readonly #log: Log;
	/** The cursor up to which this has been done, which saves each retry from reading the whole site. */
	#doneUpTo: string | undefined;

	constructor(settings: Settings, folder: ServedFolder, ledger: Ledger, log: Log) {
		this.#wordpress = new WordPress(settings, log);
		this.#folder = folder;
		this.#ledger = ledger;
		this.#log = log;
	}

	/** Removes the pages of the items withdrawn since the last good run, and the lists that show them. `served` is that run's content. */
	async removeFiles(served: Content | undefined): Promise<void> {
		const { cursor: since, base = '' } = this.#ledger.published ?? {};
		const { ids, cursor } = (since && (await this.#withdrawnSince(since))) || {};

		if (!ids?.size || cursor === this.#doneUpTo) {
			return;
		}

		const folder = this.#folder;
		const paths = [
			...withdrawnPaths(
				Array.from(folder.items).flatMap(([file, id]) => (id && ids.has(id) ? file : [])),
			),
			...[...ids].flatMap((id) => served?.entries.get(id)?.path ?? []),
		];
		const texts = [...folder.files].filter((file) => /\.(?:html|xml|json)$/.test(file));
		const { removed, failed } = await folder.update([], () =>
			listsShowing(folder, texts, paths, base),
		);

		this.#doneUpTo = cursor;
		failed.forEach((error) => this.#log.warn(details(error)));

		if (removed > 0) {
			this.#log.warn(
				`Removed ${count(removed, 'file')} that showed withdrawn items. The lists among them come ` +
					'back when the site can be updated.',
			);
		}
	}

	/** Gives nothing if WordPress starts afresh, since its IDs may then be those of another database. */
	async #withdrawnSince(cursor: string): Promise<{ ids: Set<number>; cursor: string } | undefined> {
		const ids = new Set<number>();

		for (;;) {
			const page = await this.#wordpress.changes(cursor);

			if (page.reset) {
				return undefined;
			}

			page.items.forEach((item) => (hidesText(item) ? ids.add(item.id) : ids.delete(item.id)));
			page.unreadable.forEach((item) => item.hidesText && ids.add(item.id));
			page.deleted.forEach((id) => ids.add(id));

			if (!page.more || page.cursor === cursor) {
				return { ids, cursor: page.cursor };
			}

			cursor = page.cursor;
		}
	}
}

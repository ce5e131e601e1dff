import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { writeManifest } from '../engine/complete-output.ts';
import type { Pipeline, PlannedSite } from '../engine/pipeline.ts';
import { PARTS_AT_ONCE } from '../engine/search.ts';
import { type Log, progress } from '../log.ts';
import { watchOutsideReads } from '../outside-reads.ts';
import type { Bundle } from '../publish/compiler.ts';
import { Ledger } from '../publish/ledger.ts';
import { searchNotesPath } from '../publish/paths.ts';
import { ServedFolder } from '../publish/served-folder.ts';
import { SearchIndex } from '../search/search-index.ts';
import { mirror } from './mirror.ts';
import { fillFolder, loadBundle, renderChanges } from './rendering.ts';

/** The copy of the last build that stays in the data folder, with its search index. */
export class KeptSite {
	readonly #folder: string;
	readonly #log: Log;
	readonly #ledger: Ledger;
	/** A file that is there if the project's code read from another service in the last build. */
	readonly #outsideMark: string;

	constructor(folder: string, log: Log) {
		this.#folder = folder;
		this.#log = log;
		this.#ledger = new Ledger(folder);
		this.#outsideMark = join(folder, 'reads-outside');
	}

	get readsOutside(): boolean {
		return existsSync(this.#outsideMark);
	}

	/** Brings the copy up to a planned site, and `outDir` up to the copy. Gives the number of files made anew. */
	async update(
		bundle: Bundle,
		pipeline: Pipeline,
		planned: PlannedSite,
		outDir: string,
	): Promise<number> {
		const ledger = this.#ledger;
		const folder = new ServedFolder(this.#folder, ledger, undefined, {
			...this.#log,
			info: () => undefined,
		});
		const isFirst = folder.files.size === 0;
		const report = progress(this.#log);
		const search = bundle.project.search ? this.#searchOf(folder) : undefined;

		await ledger.load();
		await folder.forgetDamaged();

		if (this.readsOutside) {
			this.#log.info('Rendering every page, because the views read from another service.');
			await ledger.forget([...folder.files]);
		}

		function onBatch(): void {
			report(`Rendering: ${folder.files.size.toLocaleString('en')} files so far`);
			search?.fillParts();
		}

		const written = await this.#notingOutsideReads(async () => {
			const loaded = await loadBundle(bundle, pipeline, planned);
			const filled = isFirst ? await fillFolder(planned, loaded, folder, onBatch) : 0;

			return filled + (await renderChanges(planned, loaded, folder));
		});

		if (search && isFirst) {
			// The pages are copied while Pagefind works, unless its failure would then spoil an earlier build.
			const copying = !existsSync(outDir) && nextTurn().then(() => mirror(folder.path, outDir));

			await Promise.all([search.merge(), copying]);
		} else if (search) {
			await this.#updateIndex(search, written);
		}

		writeManifest(folder.path, planned, false);
		mirror(folder.path, outDir);

		return written;
	}

	close(): void {
		this.#ledger.close();
	}

	#searchOf({ path: site }: ServedFolder): SearchIndex {
		const notes = searchNotesPath(this.#folder);

		return new SearchIndex({ site, notes, pages: this.#ledger.searchable, atOnce: PARTS_AT_ONCE });
	}

	async #notingOutsideReads<Result>(work: () => Promise<Result>): Promise<Result> {
		const hasReadOutside = watchOutsideReads();
		const result = await work().finally(
			() => hasReadOutside() && writeFileSync(this.#outsideMark, ''),
		);

		if (!hasReadOutside()) {
			rmSync(this.#outsideMark, { force: true });
		}

		return result;
	}

	/**
	 * Has the index follow the pages. No quiet moment will come, so their old words are erased now. The index
	 * is merged if that will not do, or if the build has rendered everything anyway.
	 */
	async #updateIndex(search: SearchIndex, written: number): Promise<void> {
		await search.update();

		if (
			search.mustMerge ||
			written >= this.#ledger.searchable.all.size ||
			!search.eraseOutdated()
		) {
			await search.merge();
		}
	}
}

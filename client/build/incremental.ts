// Builds a site as `chisel serve` publishes it: into a kept folder, in which only what has changed is
// rendered. That folder is then copied to the output.

import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type BuildTarget, unknownSite } from '../astro/build-target.ts';
import { writeManifest } from '../engine/complete-output.ts';
import { fitToHost } from '../engine/host-output.ts';
import { noteOutput } from '../engine/last-output.ts';
import { Pipeline, type PlannedSite } from '../engine/pipeline.ts';
import { PARTS_AT_ONCE } from '../engine/search.ts';
import { refresh } from '../engine/sources.ts';
import { count, type Log, progress } from '../log.ts';
import { watchOutsideReads } from '../outside-reads.ts';
import { hidesText } from '../prepare/content.ts';
import { type Bundle, Compiler } from '../publish/compiler.ts';
import { RunFailure } from '../publish/failure.ts';
import { Ledger } from '../publish/ledger.ts';
import { FolderInUse, lockDataFolder } from '../publish/lock.ts';
import { searchNotesPath } from '../publish/paths.ts';
import { findProjectPackages } from '../publish/project-packages.ts';
import { ServedFolder } from '../publish/served-folder.ts';
import { SearchIndex } from '../search/search-index.ts';
import type { Settings } from '../settings/settings.ts';
import { SyncedStore } from '../store/synced-store.ts';
import { pageFile } from '../urls/paths.ts';
import { mirror } from './mirror.ts';
import { loadBundle, renderChanges } from './rendering.ts';

/** The name of the file that is there if the project's code read from another service in the last build. */
const READS_OUTSIDE = 'reads-outside';

/** One run of `chisel build`. */
export class IncrementalBuild {
	readonly #settings: Settings;
	readonly #log: Log;
	readonly #folder: string;
	readonly #ledger: Ledger;
	#filling: Promise<unknown> = Promise.resolve();
	#loading: { pipeline: Pipeline; planned: Promise<PlannedSite> } | undefined;

	constructor(settings: Settings, log: Log) {
		this.#settings = settings;
		this.#log = log;
		this.#folder = join(settings.dataDir, 'build-v1');
		this.#ledger = new Ledger(this.#folder);
	}

	/** Builds the site. If only Astro's own build will do, builds nothing, and gives the reason. */
	async run(outDir: string | undefined): Promise<string | undefined> {
		let unlock: (() => void) | undefined;

		try {
			unlock = lockDataFolder(this.#folder, this.#log);

			const compiled = await this.#compile();

			if (typeof compiled === 'string') {
				return `the project ${compiled}`;
			}

			await this.#build(compiled.bundle, { ...compiled.target, ...(outDir && { outDir }) });

			return undefined;
		} catch (error) {
			if (error instanceof FolderInUse) {
				return 'another build is using the data folder';
			}

			throw error;
		} finally {
			await this.#filling;
			await this.#loading?.planned.catch(() => undefined);
			await this.#loading?.pipeline.close();
			this.#ledger.close();
			unlock?.();
		}
	}

	get #readsOutside(): boolean {
		return existsSync(join(this.#folder, READS_OUTSIDE));
	}

	/** Gives the compiled project, or what in the project needs Astro's own build. */
	async #compile(): Promise<{ bundle: Bundle; target: BuildTarget } | string> {
		const compiler = new Compiler(this.#settings, this.#log, { folder: this.#folder });
		const kept = compiler.ofCurrentCode();
		let bundle = kept?.readsOutside || this.#readsOutside ? undefined : kept;
		let target = bundle?.target;

		if (!bundle) {
			this.#filling = this.#fillEmptyStore();
		}

		try {
			bundle ??= await compiler.compile(kept, (given) => {
				target = given;

				// The content loads while the views are compiled. Whoever awaits it reports a failure.
				if (!given.needsAstro) {
					this.#load(given).planned.catch(() => undefined);
				}
			});
		} catch (error) {
			if (!(error instanceof RunFailure)) {
				throw error;
			}
		}

		await compiler.keepOnly([bundle?.name]);

		if (!bundle || !target) {
			return target?.needsAstro ?? 'could not be compiled page by page';
		}

		const readsInCompile = bundle.ownPagesCursor !== undefined;

		return bundle.needsServer || readsInCompile
			? 'has middleware, or a page that reads both WordPress and cached()'
			: { bundle, target };
	}

	/** Reads WordPress into an empty store, which needs nothing of Astro. The load after it reports any fault. */
	async #fillEmptyStore(): Promise<void> {
		const store = new SyncedStore(this.#settings, { ...this.#log, warn: () => undefined });

		await store.read(Infinity, () => Promise.resolve()).catch(() => undefined);
		await store.close();
	}

	#load({ project }: BuildTarget): { pipeline: Pipeline; planned: Promise<PlannedSite> } {
		const [settings, log] = [this.#settings, this.#log];

		async function refreshSources(rebuild: string | undefined): Promise<void> {
			if (project.sources?.length) {
				const { configuredSources } = await import('../astro/configured-sources.ts');

				await refresh(await configuredSources(settings.root), settings, log, { rebuild });
			}
		}

		if (!this.#loading) {
			const pipeline = new Pipeline(settings, project, log);

			this.#loading = {
				pipeline,
				planned: this.#filling.then(() => pipeline.load({ maxAge: 0, refreshSources })),
			};
		}

		return this.#loading;
	}

	async #build(bundle: Bundle, target: BuildTarget): Promise<void> {
		const { outDir: folder, publicDir: publicFolder, project } = target;
		const { dataDir, staticHost: host } = this.#settings;
		const { pipeline, planned: loading } = this.#load(target);

		if (!target.hasSite) {
			this.#log.warn(unknownSite(project));
		}

		const planned = await loading;
		const { content, plan } = planned;
		const written = await this.#render(bundle, pipeline, planned, folder);
		const pages = [...plan.routes.values()].filter(({ kind }) => kind === 'page').length;

		writeManifest(folder, planned, false);
		fitToHost(plan, { folder, publicFolder, host, address: project }).forEach((each) =>
			this.#log.warn(each),
		);
		noteOutput(dataDir, { folder, publicFolder, project });
		await pipeline.cleanUp(planned);

		this.#log.info(
			`Built ${count(pages, 'page')} and ${count(content.assets().size, 'asset')} from ` +
				`${count(content.entries.size, 'item')} in ${process.uptime().toFixed(1)} s: ` +
				`${count(written, 'file')} made anew.`,
		);
	}

	/** Brings the kept folder up to date, with its search index, and copies it. Gives the number of files written. */
	async #render(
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
		const report = progress(this.#log);
		const isFirst = folder.files.size === 0;

		await ledger.load();

		if (this.#readsOutside) {
			this.#log.info('Rendering every page, because the views read from another service.');
			await ledger.forget([...folder.files]);
		}

		const search = bundle.project.search
			? new SearchIndex({
					site: folder.path,
					notes: searchNotesPath(this.#folder),
					pages: ledger.searchable,
					atOnce: PARTS_AT_ONCE,
				})
			: undefined;
		const hasReadOutside = watchOutsideReads();

		findProjectPackages(this.#settings);

		const written = await renderChanges(
			planned,
			await loadBundle(bundle, pipeline, planned),
			folder,
			() => {
				report(`Rendering: ${folder.files.size.toLocaleString('en')} files so far`);

				search?.fillParts();
			},
		).finally(() => hasReadOutside() && writeFileSync(join(this.#folder, READS_OUTSIDE), ''));

		if (!hasReadOutside()) {
			rmSync(join(this.#folder, READS_OUTSIDE), { force: true });
		}

		if (search && isFirst) {
			// The pages are copied while Pagefind works.
			await Promise.all([search.merge(), nextTurn().then(() => mirror(folder.path, outDir))]);
		} else if (search) {
			await updateIndex(search, planned, ledger);
		}

		mirror(folder.path, outDir);

		return written;
	}
}

/** Has the index follow the pages. No later moment will come, so the words of a withdrawn page leave it now. */
async function updateIndex(
	search: SearchIndex,
	{ content }: PlannedSite,
	{ searchable }: Ledger,
): Promise<void> {
	const hiding = new Set(
		[...content.entries.values()].filter(hidesText).map(({ path }) => pageFile(path)),
	);

	await search.update();

	if (
		search.mustMerge ||
		search.outdated.some((file) => hiding.has(file) || !searchable.all.has(file))
	) {
		await search.merge();
	}
}

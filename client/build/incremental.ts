// Builds a site as `chisel serve` publishes it: into a kept folder, in which only what has changed is
// rendered. That folder is then copied to the output.

import { join, sep } from 'node:path';
import { type BuildTarget, unknownSite } from '../astro/build-target.ts';
import { isDiskFull } from '../engine/disk-errors.ts';
import { finishBuild, totalsOf } from '../engine/finish-build.ts';
import { Pipeline, type PlannedSite } from '../engine/pipeline.ts';
import { refresh } from '../engine/sources.ts';
import { count, type Log, messageOf } from '../log.ts';
import { type Bundle, Compiler } from '../publish/compiler.ts';
import { DiskFailure, RunFailure } from '../publish/failure.ts';
import { FolderInUse, lockDataFolder } from '../publish/lock.ts';
import { findProjectPackages } from '../publish/project-packages.ts';
import type { Settings } from '../settings/settings.ts';
import { SyncedStore } from '../store/synced-store.ts';
import { KeptSite } from './kept-site.ts';

/** Tells whether a build has failed on a file of the kept copy that cannot be replaced or removed. */
function isStuckFile(error: unknown): boolean {
	const cause = error instanceof Error && error.cause;

	return cause instanceof DiskFailure && cause.step !== 'written' && !isDiskFull(cause);
}

/** One run of `chisel build`. */
export class IncrementalBuild {
	readonly #settings: Settings;
	readonly #log: Log;
	readonly #folder: string;
	readonly #kept: KeptSite;
	#filling: Promise<unknown> = Promise.resolve();
	#loading: { pipeline: Pipeline; planned: Promise<PlannedSite> } | undefined;

	constructor(settings: Settings, log: Log) {
		this.#settings = settings;
		this.#log = log;
		this.#folder = join(settings.dataDir, 'build-v1');
		this.#kept = new KeptSite(this.#folder, log);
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

			const target = { ...compiled.target, ...(outDir && { outDir }) };

			if ((this.#settings.root + sep).startsWith(join(target.outDir, sep))) {
				throw new Error(
					`A build empties its folder, and ${target.outDir} holds the project. Choose another.`,
				);
			}

			findProjectPackages(this.#settings);
			await this.#build(compiled.bundle, target);

			return undefined;
		} catch (error) {
			if (error instanceof FolderInUse) {
				return 'another build is using the data folder';
			}

			// The kept copy is only a cache, so one file in it must not hold up the site.
			if (isStuckFile(error)) {
				return `the copy in ${this.#folder} is faulty. ${messageOf(error).replace(/\.?\n/, ': ')}`;
			}

			throw error;
		} finally {
			await this.#filling;
			await this.#loading?.planned.catch(() => undefined);
			await this.#loading?.pipeline.close();
			this.#kept.close();
			unlock?.();
		}
	}

	/** Gives the compiled project, or what in the project needs Astro's own build. */
	async #compile(): Promise<{ bundle: Bundle; target: BuildTarget } | string> {
		const compiler = new Compiler(this.#settings, this.#log, { folder: this.#folder });
		const kept = compiler.ofCurrentCode();
		let bundle = kept?.readsOutside || this.#kept.readsOutside ? undefined : kept;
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
		const build = { folder, publicFolder, project, isStaticSite: true };
		const { pipeline, planned: loading } = this.#load(target);

		if (!target.hasSite) {
			this.#log.warn(unknownSite(project));
		}

		const planned = await loading;
		const written = await this.#kept.update(bundle, pipeline, planned, folder);
		const pages = [...planned.plan.routes.values()].filter(({ kind }) => kind === 'page').length;

		await finishBuild(build, { pipeline, planned }, this.#settings, this.#log);
		this.#log.info(
			`${totalsOf(planned, pages, process.uptime())}: ${count(written, 'file')} made anew.`,
		);
	}
}

import { isDeepStrictEqual } from 'node:util';
import { noteOutput } from '../engine/last-output.ts';
import { Pipeline } from '../engine/pipeline.ts';
import { type Log, messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { type Bundle, Compiler } from './compiler.ts';
import { servedPath } from './paths.ts';
import { loadRenderer, type Render } from './renderer.ts';

/** A bundle with the renderer and the pipeline that a run needs. */
export interface LoadedBundle extends Bundle {
	render: Render;
	pipeline: Pipeline;
}

/** Keeps the compiled project loaded, and swaps in a new compile between two runs. */
export class Bundles {
	readonly #settings: Settings;
	readonly #log: Log;
	readonly #compiler: Compiler;
	#current: LoadedBundle | undefined;
	#newest: Bundle | undefined;
	#compiling = false;

	/**
	 * The bundle whose views are in use. Node never unloads a module, so views are loaded only once
	 * for each version of the code.
	 */
	#views: Bundle | undefined;

	constructor(settings: Settings, log: Log, signal: AbortSignal) {
		this.#settings = settings;
		this.#log = log;
		this.#compiler = new Compiler(settings, log, signal);
	}

	/** Gives the bundle for the next run, and compiles or loads the bundle if needed. */
	async current(): Promise<LoadedBundle> {
		const bundle = this.#newest ?? this.#current ?? (await this.#compiler.current());

		if (bundle.folder !== this.#current?.folder) {
			// Forget the newest bundle first. If that bundle cannot be loaded, only this run fails, and
			// the next run uses the bundle before.
			this.#newest = undefined;
			this.#current = await this.#load(bundle, this.#current);

			if (!this.#compiling) {
				await this.#compiler.keepOnly([bundle, this.#views, this.#newest].filter((kept) => !!kept));
			}
		}

		return this.#current;
	}

	/** Has runs use the last bundle of older code, when the code as it is now does not build. */
	fallBack(): boolean {
		this.#newest = this.#current ? undefined : this.#compiler.newest();

		return this.#newest !== undefined;
	}

	/** Compiles the project again, for the next run to use. */
	async recompile(): Promise<void> {
		this.#compiling = true;

		try {
			this.#newest = await this.#compiler.compile();
		} finally {
			this.#compiling = false;
		}
	}

	async close(): Promise<void> {
		await this.#current?.pipeline.close();
	}

	#noteOutput({ project }: Bundle): void {
		const { dataDir } = this.#settings;

		try {
			noteOutput(dataDir, { folder: servedPath(dataDir), publicFolder: null, project });
		} catch (error) {
			this.#log.warn(`"chisel audit" will not find this site: ${messageOf(error)}`);
		}
	}

	async #load(bundle: Bundle, old: LoadedBundle | undefined): Promise<LoadedBundle> {
		const sameCode = old?.fingerprint === bundle.fingerprint;
		const render = sameCode ? old.render : await loadRenderer(bundle);

		this.#views = sameCode ? this.#views : bundle;

		if (!sameCode && bundle.viewsReadCollections) {
			this.#log.warn(
				'A view reads content collections, which chisel serve keeps as they were when the code ' +
					'was compiled. Show WordPress items from the "page" prop, or in a page in src/pages.',
			);
		}

		if (old && isDeepStrictEqual(old.project, bundle.project)) {
			return { ...bundle, render, pipeline: old.pipeline };
		}

		await old?.pipeline.close();
		this.#noteOutput(bundle);

		return { ...bundle, render, pipeline: new Pipeline(this.#settings, bundle.project, this.#log) };
	}
}

import { isDeepStrictEqual } from 'node:util';
import { noteOutput } from '../engine/last-output.ts';
import { Pipeline } from '../engine/pipeline.ts';
import { type Log, messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { AnswerCheck } from './answers.ts';
import { type Bundle, Compiler } from './compiler.ts';
import { LivePages } from './live-pages.ts';
import { servedPath } from './paths.ts';
import { Renderer } from './renderer.ts';

/** A bundle with the renderer and the pipeline that a run needs. */
export interface LoadedBundle extends Bundle {
	renderer: Renderer;
	/** The name of the bundle whose code the renderer has loaded. */
	codeName: string;
	live: LivePages;
	check: AnswerCheck;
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

	constructor(settings: Settings, log: Log, signal: AbortSignal) {
		this.#settings = settings;
		this.#log = log;
		this.#compiler = new Compiler(settings, log, { signal });
	}

	/**
	 * Gives the bundle for the next run, and compiles or loads the bundle if needed. `answering` names
	 * the bundle that answers requests until that run has published.
	 */
	async current(answering?: string): Promise<LoadedBundle> {
		const bundle =
			this.#newest ??
			this.#current ??
			this.#compiler.ofCurrentCode() ??
			(await this.#compiler.compile());

		if (bundle.folder !== this.#current?.folder) {
			// Forget the newest bundle first. If that bundle cannot be loaded, only this run fails, and
			// the next run uses the bundle before.
			this.#newest = undefined;
			this.#current = await this.#load(bundle, this.#current);

			if (!this.#compiling) {
				const newest = this.#newest as Bundle | undefined;

				await this.#compiler.keepOnly([
					bundle.name,
					this.#current.codeName,
					newest?.name,
					answering,
				]);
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
			this.#newest = await this.#compiler.compile(this.#current);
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
		// Node never unloads a module, so the code is loaded only once for each version of it.
		const sameCode = old?.fingerprint === bundle.fingerprint;
		const renderer = sameCode ? old.renderer : await Renderer.load(bundle);
		const check = old?.check ?? new AnswerCheck();
		const loaded = {
			...bundle,
			renderer,
			codeName: sameCode ? old.codeName : bundle.name,
			live: new LivePages(renderer, check, bundle.name),
			check,
		};

		if (!sameCode) {
			bundle.warnings.forEach((warning) => this.#log.warn(warning));
		}

		if (
			old &&
			isDeepStrictEqual(old.project, bundle.project) &&
			(sameCode || !bundle.project.fieldsFile)
		) {
			return { ...loaded, pipeline: old.pipeline };
		}

		await old?.pipeline.close();
		this.#noteOutput(bundle);

		return { ...loaded, pipeline: new Pipeline(this.#settings, bundle.project, this.#log) };
	}
}

import { isDeepStrictEqual } from 'node:util';
import { Pipeline } from '../astro/pipeline.ts';
import type { Log } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { type Bundle, Compiler } from './compiler.ts';
import { loadRenderer, type Render } from './renderer.ts';

/** What a run works with. */
export interface Tools {
	bundle: Bundle;
	render: Render;
	pipeline: Pipeline;
}

/** Keeps the compiled project ready for runs, and swaps in a new compile between two of them. */
export class Toolchain {
	readonly #settings: Settings;
	readonly #log: Log;
	readonly #compiler: Compiler;
	#tools: Tools | undefined;
	#next: Bundle | undefined;
	#compiling = false;

	/** The bundle whose views are loaded. Node never unloads them, so they load once for each version of the code. */
	#loaded: Bundle | undefined;

	constructor(settings: Settings, log: Log, signal: AbortSignal) {
		this.#settings = settings;
		this.#log = log;
		this.#compiler = new Compiler(settings, log, signal);
	}

	async tools(): Promise<Tools> {
		const bundle = this.#next ?? this.#tools?.bundle ?? (await this.#compiler.current());

		this.#next = undefined;

		if (bundle !== this.#tools?.bundle) {
			this.#tools = await this.#equip(bundle, this.#tools);

			if (!this.#compiling) {
				await this.#compiler.keepOnly([bundle, this.#loaded, this.#next].filter((kept) => !!kept));
			}
		}

		return this.#tools;
	}

	/** Compiles again, for the next run to use. */
	async recompile(): Promise<void> {
		this.#compiling = true;

		try {
			this.#next = await this.#compiler.compile();
		} finally {
			this.#compiling = false;
		}
	}

	async close(): Promise<void> {
		await this.#tools?.pipeline.close();
	}

	async #equip(bundle: Bundle, old: Tools | undefined): Promise<Tools> {
		const sameCode = old?.bundle.fingerprint === bundle.fingerprint;
		const render = sameCode ? old.render : await loadRenderer(bundle);

		this.#loaded = sameCode ? this.#loaded : bundle;

		if (old && isDeepStrictEqual(old.bundle.project, bundle.project)) {
			return { bundle, render, pipeline: old.pipeline };
		}

		await old?.pipeline.close();

		return { bundle, render, pipeline: new Pipeline(this.#settings, bundle.project, this.#log) };
	}
}

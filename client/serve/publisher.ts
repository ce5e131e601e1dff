import { digest } from '../digest.ts';
import { manifestOf } from '../engine/manifest.ts';
import type { PlannedSite } from '../engine/pipeline.ts';
import { searchIndex } from '../engine/search.ts';
import type { Content } from '../prepare/content.ts';
import { PATHS } from '../urls/paths.ts';
import type { LoadedBundle } from './bundles.ts';
import { RunFailure } from './failure.ts';
import type { Ledger } from './ledger.ts';
import { Outputs } from './outputs.ts';
import type { Changed, ServedFolder, Output } from './served-folder.ts';

const SEARCH_ENTRY = `${PATHS.searchIndex}pagefind-entry.json`;

/** Writes a planned site into the served folder, with the site's manifest and search index. */
export class Publisher {
	readonly #folder: ServedFolder;
	readonly #ledger: Ledger;
	readonly #signal: AbortSignal;
	#content: Content | undefined;

	constructor(folder: ServedFolder, ledger: Ledger, signal: AbortSignal) {
		this.#folder = folder;
		this.#ledger = ledger;
		this.#signal = signal;
	}

	/** Makes the next run write every file, even if that run is in another process. */
	async forgetAll(): Promise<void> {
		await this.#ledger.forget([...this.#folder.files]);
	}

	/**
	 * Publishes a planned site. The pages of edited items go out first, and then the rest of the site
	 * in one batch.
	 */
	async publish(planned: PlannedSite, bundle: LoadedBundle): Promise<Changed> {
		const { content, plan, state } = planned;
		const outputs = new Outputs(planned, bundle);

		this.#refuseLoss(planned);

		// After a change of code, no page goes out early, because the page would lack its new
		// stylesheet.
		const sameCode = this.#ledger.published?.fingerprint === bundle.fingerprint;
		const edited = this.#content && sameCode ? outputs.edited(this.#content) : undefined;
		const first = await this.#folder.update(edited?.outputs ?? [], () => edited?.gone ?? []);
		const rest = await this.#replace(
			outputs.all(),
			(path) =>
				path !== PATHS.manifest && !(bundle.project.search && path.startsWith(PATHS.searchIndex)),
		);

		this.#content = content;
		await this.#ledger.notePublished({
			cursor: content.cursor,
			generation: state?.generation ?? null,
			syncedAt: state?.syncedAt ?? 0,
			items: content.entries.size,
			fingerprint: bundle.fingerprint,
			base: bundle.project.base,
			redirects: plan.redirects(),
		});

		return { written: first.written + rest.written, removed: first.removed + rest.removed };
	}

	/**
	 * Writes `/chisel.json`, which tells WordPress what is live, and why the last run failed if it
	 * did.
	 */
	async writeManifest(cursor: string | null, previews: boolean, reason?: string): Promise<void> {
		const json = JSON.stringify(manifestOf(cursor, previews, reason));

		await this.#folder.update(
			[{ path: PATHS.manifest, digest: digest(json), make: () => json }],
			() => [],
		);
	}

	/** Builds the search index anew. The entry file goes out last, after the files that it names. */
	async index(): Promise<void> {
		const outputs = [...(await searchIndex(this.#folder.path))]
			.map(([path, bytes]) => ({ path, digest: digest(bytes), make: () => bytes }))
			.sort((a, b) => +(a.path === SEARCH_ENTRY) - +(b.path === SEARCH_ENTRY));

		await this.#replace(outputs, (path) => path.startsWith(PATHS.searchIndex));
	}

	/** Makes the part of the folder that `inPart` selects hold these outputs and nothing else. */
	#replace(outputs: Iterable<Output>, inPart: (path: string) => boolean): Promise<Changed> {
		const unwanted = new Set([...this.#folder.files].filter(inPart));

		function* markWanted(): Generator<Output> {
			for (const output of outputs) {
				unwanted.delete(output.path);
				yield output;
			}
		}

		return this.#folder.update(markWanted(), () => [...unwanted], this.#signal);
	}

	/**
	 * Throws if publishing would replace the live site with content from a store that is older, or
	 * was lost.
	 */
	#refuseLoss({ content, state, failure }: PlannedSite): void {
		const live = this.#ledger.published;
		const hasContent = this.#folder.hasSite && live?.cursor !== null;

		if (failure && (state ? state.syncedAt < (live?.syncedAt ?? 0) : hasContent)) {
			throw failure;
		}

		if (content.entries.size === 0 && live?.items && live.generation !== state?.generation) {
			throw new RunFailure('WordPress has nothing published, so the live site is kept.', {
				cause: 'If the site should be empty, stop the server and remove its data folder.',
			});
		}
	}
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { PlannedSite } from '../engine/pipeline.ts';
import { count, type Log } from '../log.ts';
import { isSiteClosed } from '../wordpress/wordpress.ts';
import type { Bundles, LoadedBundle } from './bundles.ts';
import { details, publicReason } from './failure.ts';
import { CoalescingJob } from './job.ts';
import type { Ledger } from './ledger.ts';
import type { Publisher } from './publisher.ts';
import type { Changed } from './served-folder.ts';

const FIRST_RETRY_MS = 2000;
const LAST_RETRY_MS = 5 * 60_000;

/**
 * How long indexing waits after a run. Edits come in bursts, and indexing would take a core from
 * the next edit.
 */
const INDEX_DELAY_MS = 1000;

/**
 * The kind of a run. `sync` publishes WordPress's changes, `refresh` also builds the project's own
 * pages, and `rebuild` also prepares and renders everything again.
 */
export type RunKind = 'sync' | 'refresh' | 'rebuild';

/** The outcome of a run, as `/api/health` reports it. */
export type RunResult = { at: string; ms: number } & (
	({ ok: true } & Changed) | { ok: false; reason: string }
);

interface RunnerParts {
	bundles: Bundles;
	publisher: Publisher;
	ledger: Ledger;
	log: Log;
	signal: AbortSignal;
}

/** Decides when the site is published, compiled and indexed, and tries again what failed. */
export class Runner {
	readonly #parts: RunnerParts;
	readonly #publishing: CoalescingJob;
	readonly #compiling: CoalescingJob;
	readonly #indexing: CoalescingJob;
	readonly #wanted = new Set<RunKind>();
	#retry: NodeJS.Timeout | undefined;
	#retryMs = FIRST_RETRY_MS;
	#indexed = false;

	/** Why the project's own pages could not be built. The reason stays until a compile succeeds. */
	#compileFailure: string | undefined;

	lastRun: RunResult | undefined;

	/** The newest planned site, with the bundle that renders the site. */
	latest: { planned: PlannedSite; bundle: LoadedBundle } | undefined;

	constructor(parts: RunnerParts) {
		const warn = (error: unknown): void => {
			if (!parts.signal.aborted) {
				parts.log.warn(details(error));
			}
		};

		this.#parts = parts;
		this.#publishing = new CoalescingJob(() => this.#run(), warn);
		this.#compiling = new CoalescingJob(() => this.#compile(), warn);
		this.#indexing = new CoalescingJob(() => this.#index(), warn);
	}

	get busy(): boolean {
		return [this.#publishing, this.#compiling, this.#indexing].some((job) => job.busy);
	}

	request(kind: RunKind): void {
		this.#wanted.add(kind);
		this.#publishing.request();
	}

	async stop(): Promise<void> {
		clearTimeout(this.#retry);
		await Promise.all([this.#publishing.stop(), this.#compiling.stop(), this.#indexing.stop()]);
	}

	async #run(): Promise<void> {
		const kinds = new Set(this.#wanted);
		const started = Date.now();

		this.#wanted.clear();
		clearTimeout(this.#retry);

		try {
			const changed = await this.#publish(kinds);
			const ms = Date.now() - started;

			if (this.#compileFailure === undefined) {
				this.lastRun = { ok: true, at: new Date(started).toISOString(), ms, ...changed };
				this.#retryMs = FIRST_RETRY_MS;
			}

			this.#parts.log.info(
				`Published in ${ms} ms: ${count(changed.written, 'file')} written, ${changed.removed} removed.`,
			);
		} catch (error) {
			kinds.forEach((kind) => this.#wanted.add(kind));
			await this.#fail(error, started);
		}
	}

	async #publish(kinds: Set<RunKind>): Promise<Changed> {
		const { bundles, publisher } = this.#parts;
		const fresh = kinds.has('rebuild');
		const bundle = await bundles.current();
		const { project, hasOwnPages, ownPagesCursor } = bundle;

		if (fresh) {
			await publisher.forgetAll();
		}

		const planned = await bundle.pipeline.load({ maxAge: 0, fresh });
		const { cursor } = planned.content;

		this.latest = { planned, bundle };
		const changed = await publisher.publish(planned, bundle);
		const ownPagesAreOld = ownPagesCursor !== undefined && ownPagesCursor !== cursor;
		const compileAsked = hasOwnPages && (fresh || kinds.has('refresh'));

		if (project.search && (changed.written + changed.removed > 0 || !this.#indexed)) {
			this.#indexing.request();
		}

		if (planned.failure) {
			throw planned.failure;
		}

		// A compile that is under way ends with another run, which checks again whether the own pages
		// are old.
		if (compileAsked || (ownPagesAreOld && !this.#compiling.busy)) {
			this.#compiling.request();
		}

		await publisher.writeManifest(this.#liveCursor(), project.hasViews, this.#compileFailure);

		if (!this.#compiling.busy) {
			await bundle.pipeline.cleanUp(planned);
		}

		return changed;
	}

	/**
	 * Gives the cursor that visitors see. In a project with only own pages, an edit is live only once
	 * those pages have been built.
	 */
	#liveCursor(): string | null {
		const bundle = this.latest?.bundle;

		if (bundle?.project.hasViews === false && bundle.ownPagesCursor !== undefined) {
			return bundle.ownPagesCursor;
		}

		return this.#parts.ledger.published?.cursor ?? null;
	}

	async #compile(): Promise<void> {
		const started = Date.now();

		try {
			await this.#parts.bundles.recompile();
			this.#compileFailure = undefined;
			setImmediate(() => this.request('sync'));
		} catch (error) {
			this.#compileFailure = publicReason(error);
			this.#wanted.add('refresh');
			await this.#fail(error, started);
		}
	}

	async #index(): Promise<void> {
		await sleep(this.#indexed ? INDEX_DELAY_MS : 0, undefined, { signal: this.#parts.signal });
		this.#indexed = false;
		await this.#parts.publisher.index();
		this.#indexed = true;
	}

	async #fail(error: unknown, started: number): Promise<void> {
		const { publisher, log, signal } = this.#parts;
		const reason = publicReason(error);
		const previews = this.latest?.bundle.project.hasViews ?? true;

		if (signal.aborted) {
			return;
		}

		// Do not repeat a failed sync's details, which the pipeline has already logged.
		const cause = error === this.latest?.planned.failure ? '' : `${details(error)}\n`;

		this.lastRun = {
			ok: false,
			at: new Date(started).toISOString(),
			ms: Date.now() - started,
			reason,
		};

		clearTimeout(this.#retry);

		if (isSiteClosed(error)) {
			log.warn(`${cause}The last good site stays up until the next webhook or scheduled sync.`);
		} else {
			log.warn(`${cause}The last good site stays up. Next try in ${this.#retryMs / 1000} s.`);
			this.#retry = setTimeout(() => this.#publishing.request(), this.#retryMs);
			this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
		}

		await publisher.writeManifest(this.#liveCursor(), previews, reason);
	}
}

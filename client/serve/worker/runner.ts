import type { OldOwnPages } from '../../engine/manifest.ts';
import type { PlannedSite } from '../../engine/pipeline.ts';
import { count, type Log } from '../../log.ts';
import type { Bundles, LoadedBundle } from '../../publish/bundles.ts';
import { details, publicFailure } from '../../publish/failure.ts';
import type { Ledger } from '../../publish/ledger.ts';
import type { SearchIndex } from '../../search/search-index.ts';
import type { Settings } from '../../settings/settings.ts';
import { WipeError } from '../../store/wipe.ts';
import { pageFile } from '../../urls/paths.ts';
import { isSiteClosed, WordPressError } from '../../wordpress/wordpress.ts';
import { FollowUps } from './follow-ups.ts';
import { CoalescingJob } from './job.ts';
import { releaseMemory } from '../memory.ts';
import type { RunKind, RunResult } from '../messages.ts';
import type { Outcome, Publisher } from './publisher.ts';

import { SearchMerges } from './search-merges.ts';
import { SourceRefresher } from './source-refresher.ts';
import type { Withdrawals } from './withdrawals.ts';

/** A run that writes this many files leaves enough garbage to be worth giving back. */
const LARGE_RUN = 2000;

interface RunnerParts {
	settings: Settings;
	bundles: Bundles;
	publisher: Publisher;
	ledger: Ledger;
	search: SearchIndex;
	withdrawals: Withdrawals;
	log: Log;
	signal: AbortSignal;
	/** Called when what is served, the last run or `busy` may have changed. */
	onChange: () => void;
}

/** Decides when the site is published, compiled and indexed, and tries again what failed. */
export class Runner {
	readonly #parts: RunnerParts;
	readonly #publishing: CoalescingJob;
	readonly #compiling: CoalescingJob;
	readonly #merges: SearchMerges;
	readonly #sources: SourceRefresher;
	readonly #followUps = new FollowUps((kind) => this.request(kind));
	readonly #wanted = new Set<RunKind>();
	/** The fingerprint of the code whose sources were last refreshed. */
	#sourcesCode: string | undefined;

	/** Why the project's code could not be built. The failure stays until a compile succeeds. */
	#compileFailure: Error | undefined;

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
		this.#publishing = new CoalescingJob(() => this.#run(), warn, parts.onChange);
		this.#compiling = new CoalescingJob(
			() => this.#compile(),
			warn,
			() => this.#afterCompile(),
		);
		this.#merges = new SearchMerges(parts.search, warn, parts.onChange);
		this.#sources = new SourceRefresher(parts.settings, parts.log, parts.signal, (hasChanged) =>
			this.#afterSources(hasChanged),
		);
	}

	get busy(): boolean {
		return this.#jobs.some((job) => job.busy);
	}

	get #jobs(): CoalescingJob[] {
		return [this.#publishing, this.#compiling, this.#merges.job, this.#sources.job];
	}

	/** Asks for a run. With a cursor, the server goes on syncing until it has got that far. */
	request(kind: RunKind, cursor?: string): void {
		if (cursor) {
			this.#followUps.expect(cursor);
		}

		this.#wanted.add(kind);
		this.#publishing.request();
		this.#parts.onChange();
	}

	async stop(): Promise<void> {
		await Promise.all(this.#jobs.map((job) => job.stop()));
		this.#followUps.stop();
	}

	async #run(): Promise<void> {
		const kinds = new Set(this.#wanted);
		const started = Date.now();

		this.#wanted.clear();

		try {
			const { written, removed, unrendered } = await this.#publish(kinds);
			const run = { at: new Date(started).toISOString(), ms: Date.now() - started };

			this.#parts.log.info(
				`Published in ${run.ms} ms: ${count(written, 'file')} written, ${removed} removed.`,
			);

			if (written >= LARGE_RUN) {
				releaseMemory();
			}

			if (unrendered > 0) {
				this.lastRun = {
					ok: false,
					...run,
					reason: `${count(unrendered, 'page')} could not be rendered or written.`,
				};
				this.#followUps.afterFailure();
			} else if (!this.#compileFailure) {
				this.lastRun = { ok: true, ...run, written, removed };
				this.#followUps.afterSuccess();
			}
		} catch (error) {
			kinds.forEach((kind) => this.#wanted.add(kind));
			await this.#withdrawDespite(error);
			await this.#fail(error, started);
		}

		this.#parts.onChange();
	}

	async #publish(kinds: Set<RunKind>): Promise<Outcome> {
		const { publisher, ledger, onChange } = this.#parts;
		const fresh = kinds.has('rebuild');

		await ledger.load();

		const bundle = await this.#bundle();
		const { project, hasOwnPages, ownPagesCursor, pipeline } = bundle;

		if (
			project.sources?.length &&
			(fresh || kinds.has('refresh') || bundle.fingerprint !== this.#sourcesCode)
		) {
			this.#sourcesCode = bundle.fingerprint;
			this.#sources.request(fresh);
		}

		pipeline.listOwnPages(ledger.published?.ownPages ?? []);

		if (!this.latest && ledger.published) {
			publisher.resume(await pipeline.load({ maxAge: Infinity }));
			onChange();
		}

		if (fresh) {
			await publisher.forgetAll();
		}

		const planned = await pipeline.load({ maxAge: 0, fresh });
		const { cursor } = planned.content;

		this.latest = { planned, bundle };
		this.#followUps.afterSync(cursor, planned.notices?.retryAfter);

		const outcome = await publisher.publish(planned, bundle, {
			retry: kinds.size > +kinds.has('sync'),
			isRunWaiting: () => this.#publishing.isWanted,
			onProgress: onChange,
			afterEdited: () => this.#updateSearch(),
		});
		const ownPagesAreOld = ownPagesCursor !== undefined && ownPagesCursor !== cursor;
		const compileAsked = (hasOwnPages || this.#compileFailure) && (fresh || kinds.has('refresh'));

		onChange();

		if (project.search) {
			await this.#updateSearch();
			this.#merges.afterRun(fresh);
		}

		if (planned.failure) {
			throw planned.failure;
		}

		// A compile that is under way ends with another run, which checks again whether the own pages
		// are old.
		if (compileAsked || (ownPagesAreOld && !this.#compiling.busy)) {
			this.#compiling.request();
		}

		// An edit is not live until every page shows it.
		if (!outcome.isCutShort) {
			await this.#writeManifest(this.#compileFailure);
		}

		if (!this.#compiling.busy && !outcome.isCutShort) {
			await pipeline.cleanUp(planned);
		}

		return outcome;
	}

	/** Has withdrawals go out although a run has failed, unless it is WordPress that cannot be read or trusted. */
	async #withdrawDespite(failure: unknown): Promise<void> {
		const { withdrawals, publisher, ledger, search, log, signal } = this.#parts;

		if (failure instanceof WordPressError || failure instanceof WipeError || signal.aborted) {
			return;
		}

		// Without the ledger, search would take every page for withdrawn.
		if (!ledger.published) {
			return;
		}

		await withdrawals.removeFiles(publisher.content).catch((error) => log.warn(details(error)));
		await search.update().catch((error) => log.warn(details(error)));

		if (this.latest?.bundle.project.search) {
			this.#merges.afterRun();
		}
	}

	/** Gives the bundle to publish with. Code that does not build must not hold up a withdrawal. */
	async #bundle(): Promise<LoadedBundle> {
		const { bundles, ledger } = this.#parts;
		const answering = ledger.published?.server?.name;
		const started = Date.now();

		try {
			return await bundles.current(answering);
		} catch (error) {
			if (!bundles.fallBack()) {
				throw error;
			}

			await this.#failCompile(error, started);

			return bundles.current(answering);
		}
	}

	/** Writes the manifest. In a project with only own pages, an edit is live once those are built. */
	async #writeManifest(failure: Error | undefined): Promise<void> {
		const { ledger, publisher } = this.#parts;
		const { project, ownPagesCursor } = this.latest?.bundle ?? {};
		const cursor = ledger.published?.cursor ?? null;

		if (project?.hasViews === false && ownPagesCursor !== undefined) {
			await publisher.writeManifest(ownPagesCursor, false, { failure });
		} else {
			const ownPages = this.#oldOwnPages(cursor);

			await publisher.writeManifest(cursor, project?.hasViews ?? true, { failure, ownPages });
		}
	}

	#oldOwnPages(cursor: string | null): OldOwnPages | undefined {
		const { bundle, planned } = this.latest ?? {};

		if (!planned || bundle?.ownPagesCursor === undefined || bundle.ownPagesCursor === cursor) {
			return undefined;
		}

		const replaced = [...planned.content.entries.values()].filter(
			({ path }) => pageFile(path) in bundle.projectFiles,
		);

		return { cursor: bundle.ownPagesCursor ?? '', ids: replaced.map(({ id }) => id) };
	}

	async #compile(): Promise<void> {
		const started = Date.now();

		try {
			await this.#parts.bundles.recompile();
			this.#compileFailure = undefined;
		} catch (error) {
			await this.#failCompile(error, started);
		}
	}

	#afterSources(hasChanged: boolean): void {
		if (!hasChanged) {
			return this.#parts.onChange();
		}

		// The pages that a compile prerenders may show the sources' items too.
		if (this.latest?.bundle.ownPagesCursor !== undefined) {
			this.#compiling.request();
		}

		this.request('sync');
	}

	#afterCompile(): void {
		if (this.#compileFailure) {
			this.#parts.onChange();
		} else {
			this.request('sync');
		}
	}

	async #failCompile(error: unknown, started: number): Promise<void> {
		this.#compileFailure = publicFailure(error);
		this.#wanted.add('refresh');
		await this.#fail(error, started);
	}

	/** Has search follow the pages. An index that cannot be written must not hold up the site. */
	async #updateSearch(): Promise<void> {
		const { search, log } = this.#parts;

		if (this.latest?.bundle.project.search) {
			await search.update().catch((error) => log.warn(details(error)));
		}
	}

	async #fail(error: unknown, started: number): Promise<void> {
		const { log, signal } = this.#parts;
		const failure = publicFailure(error);

		if (signal.aborted) {
			return;
		}

		// Do not repeat a failed sync's details, which the pipeline has already logged.
		const cause = error === this.latest?.planned.failure ? '' : `${details(error)}\n`;

		this.lastRun = {
			ok: false,
			at: new Date(started).toISOString(),
			ms: Date.now() - started,
			reason: failure.message,
		};

		if (isSiteClosed(error)) {
			this.#followUps.stop();
			log.warn(`${cause}The last good site stays up until the next webhook or scheduled sync.`);
		} else {
			log.warn(
				`${cause}The last good site stays up. Next try in ${this.#followUps.afterFailure()} s.`,
			);
		}

		await this.#writeManifest(failure);
	}
}

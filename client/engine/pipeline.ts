import { type Log, newWarnings } from '../log.ts';
import { lazy } from '../plan/lazy.ts';
import { plan } from '../plan/plan.ts';
import type { Plan } from '../plan/route.ts';
import type { Content } from '../prepare/content.ts';
import type { Declarations } from '../prepare/declarations.ts';
import { Preparer } from '../prepare/preparer.ts';
import { previewContext } from '../prepare/preview.ts';
import type { Settings } from '../settings/settings.ts';
import { FILE_LIMITS } from '../settings/static-host.ts';
import { SourceContent } from '../sources/source-content.ts';
import type { SourceHealth } from '../sources/status.ts';
import { emptySnapshot } from '../store/empty.ts';
import type { Snapshot } from '../store/snapshot.ts';
import { type SyncResult, SyncedStore } from '../store/synced-store.ts';
import { BlockRequests } from './block-requests.ts';
import { loadDeclarations, refuseUnfitDeclaration } from './declarations.ts';
import type { PreviewData, PreviewFields } from './preview.ts';
import type { Project } from './project.ts';

const NO_PLAN: Omit<Plan, 'catalog'> = {
	routes: new Map(),
	redirects: () => [],
	warnings: [],
	failures: new Map(),
	redirected: [],
	firstPages: { main: [], archives: [] },
	revise: () => undefined,
};

/**
 * The result of one pass through the pipeline: the outcome of the sync, the prepared content and
 * the plan.
 */
export interface PlannedSite extends Omit<SyncResult, 'snapshot'> {
	content: Content;
	/** The content without the items of sources. */
	fromWordPress: Content;
	/** How each source stands, if the project has any. */
	sources: SourceHealth[] | undefined;
	plan: Plan;
	/** The schemas of the fields, which a preview needs besides its data. */
	fields: Declarations['fields'];
	previewData(): PreviewData;
}

/** Gives the reason for each item that a planned site does not show as WordPress sent it, by ID. */
export function failuresOf({ notes, content, plan }: PlannedSite): Map<number, string> {
	return new Map([...plan.failures, ...content.failures, ...notes.unreadable]);
}

/** Gives what a preview needs for an item's declared fields. */
export function previewFields({ fields, plan }: PlannedSite): PreviewFields {
	return { schemas: fields, items: plan.catalog().items };
}

interface LoadOptions {
	/** WordPress is not asked if the store is younger than this many seconds. */
	maxAge: number;
	/** Whether to ignore the prepare cache, and prepare everything again. */
	fresh?: boolean;
	/** Refreshes the sources while WordPress's items are prepared. It is given the last Rebuild's name. */
	refreshSources?: (rebuild: string | undefined) => Promise<unknown>;
}

/**
 * Runs the sync, prepare and plan stages in turn. Builds, the dev server and `chisel serve` all get
 * their site from this class.
 */
export class Pipeline {
	readonly #settings: Settings;
	readonly #project: Project;
	readonly #log: Log;
	readonly #store: SyncedStore;
	readonly #preparer: Preparer;
	readonly #blockRequests: BlockRequests;
	readonly #warn: (warnings: string[]) => void;
	readonly #sources: SourceContent | undefined;
	readonly #warnOfSources: (warnings: string[]) => void;
	readonly #warned = new Set<string>();
	#declared: Declarations | undefined;
	#ownPages: string[] = [];
	/** The plan of the last load, which the next one revises if it can. */
	#last: Plan | undefined;

	constructor(settings: Settings, project: Project, log: Log) {
		const { dataDir, wordpressUrl, media, credentials, serverLogin, staticHost } = settings;
		const { origin, base, mediaHosts, search, trailingSlash } = project;

		this.#settings = settings;
		this.#project = project;
		this.#log = log;
		this.#warn = newWarnings(log);
		this.#store = new SyncedStore(settings, log);
		this.#warnOfSources = newWarnings(log);
		this.#sources = project.sources?.length
			? new SourceContent(project.sources, project, dataDir)
			: undefined;
		this.#blockRequests = new BlockRequests(this.#store, settings.secret, log);
		this.#preparer = new Preparer({
			dataDir,
			wordpressUrl,
			origin,
			base,
			media,
			mediaHosts,
			search,
			trailingSlash,
			credentials,
			serverLogin,
			maxFileBytes: staticHost && FILE_LIMITS[staticHost]?.bytes,
			log,
		});
	}

	/** Syncs, prepares and plans the site. */
	async load({ maxAge, fresh = false, refreshSources }: LoadOptions): Promise<PlannedSite> {
		const declared = (this.#declared ??= await loadDeclarations(this.#project));

		const planned = await this.#store.read(maxAge, async (result) => {
			const { state, notes, totals, notices, failure } = result;
			const snapshot = await this.#snapshotOf(result);

			if (totals && (await this.#blockRequests.ask(declared.blocks, snapshot.site))) {
				return undefined;
			}

			const { rebuild } = notes;
			const [fromWordPress] = await Promise.all([
				this.#preparer.prepare(snapshot, { fresh, rebuild, declared }),
				refreshSources?.(rebuild),
			]);

			refuseUnfitDeclaration(declared, snapshot, fromWordPress);

			const content = this.#sources?.addTo(fromWordPress) ?? fromWordPress;
			const next = (this.#last =
				(fresh ? undefined : this.#last?.revise(content)) ?? this.plan(content));

			this.#warnOfSources(this.#sources?.warningsFor(fromWordPress) ?? []);

			return {
				state,
				notes,
				totals,
				notices,
				failure,
				content,
				fromWordPress,
				sources: this.#sources?.health,
				plan: next,
				fields: declared.fields,
				previewData: lazy(() => this.#previewData(snapshot, content, next)),
			};
		});

		// WordPress has just been asked for more blocks, which another sync brings.
		return planned ?? this.load({ maxAge: 0, fresh, refreshSources });
	}

	/** Lists own pages in the sitemaps of later plans. Tells whether the list is another than before. */
	listOwnPages(paths: Iterable<string>): boolean {
		const before = this.#ownPages;

		this.#ownPages = [...new Set(paths)].sort();

		const isOther = this.#ownPages.join('\n') !== before.join('\n');

		this.#last = isOther ? undefined : this.#last;

		return isOther;
	}

	/**
	 * Deletes the prepared files that a site does not use. Nothing is deleted for the empty site that
	 * stands in for a lost store, since the real content may need the files.
	 */
	async cleanUp({ fromWordPress: content }: PlannedSite): Promise<void> {
		if (content.cursor !== null) {
			await this.#preparer.cleanUp(content);
		}
	}

	async close(): Promise<void> {
		this.#preparer.close();
		await this.#store.close();
	}

	async #snapshotOf(result: SyncResult): Promise<Snapshot> {
		const { state, failure } = result;
		const snapshot = await result.snapshot();

		if (!snapshot && failure && this.#settings.onFailure === 'fail') {
			throw failure;
		}

		if (failure) {
			this.#log.warn(`${failure.message}\n${fallbackNotice(state)}`);
		}

		return snapshot ?? emptySnapshot(this.#settings.wordpressUrl);
	}

	/** Plans the site, and logs the warnings that the last plan did not have. */
	plan(content: Content): Plan {
		const options = {
			...this.#project,
			staticHost: this.#settings.staticHost,
			ownPages: this.#ownPages,
		};
		const whole = lazy(() => plan(content, options, this.#warnOnce));
		const next = options.hasViews ? whole() : { ...NO_PLAN, catalog: () => whole().catalog() };

		this.#warn(next.warnings);

		return next;
	}

	readonly #warnOnce = (message: string): void => {
		if (!this.#warned.has(message)) {
			this.#warned.add(message);
			this.#log.warn(message);
		}
	};

	#previewData(snapshot: Snapshot, content: Content, next: Plan): PreviewData {
		const { wordpressUrl } = this.#settings;
		const options = { ...this.#project, wordpressUrl };

		return {
			wordpressUrl,
			context: previewContext(snapshot, { ...options, fonts: content.fonts }),
			shared: next.catalog().items.source.shared,
		};
	}
}

/** Says what a build uses in place of a WordPress that did not answer. */
function fallbackNotice(state: SyncResult['state']): string {
	if (!state) {
		return 'Nothing is stored yet, so there is no content. CHISEL_ON_FAILURE=fail would stop here.';
	}

	return `Using the store as it was at ${new Date(state.syncedAt).toISOString()}.`;
}

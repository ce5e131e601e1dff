import { digest } from '../../digest.ts';
import { manifestOf, type Shortfall } from '../../engine/manifest.ts';
import { failuresOf, type PlannedSite } from '../../engine/pipeline.ts';
import { count, type Log, newWarnings } from '../../log.ts';
import type { Content } from '../../prepare/content.ts';
import type { LoadedBundle } from '../../publish/bundles.ts';
import { details, DiskFailure } from '../../publish/failure.ts';
import { HeldItems } from '../../publish/held-items.ts';
import type { Ledger } from '../../publish/ledger.ts';
import type { ShownSite } from '../../publish/outputs.ts';
import type { Changed, ServedFolder } from '../../publish/served-folder.ts';
import { SiteUpdate } from '../../publish/site-update.ts';
import { pageFile, PATHS } from '../../urls/paths.ts';
import { SITE_ID } from '../../wordpress/changes-page.ts';
import { refuseLoss } from './refuse-loss.ts';

const MOST_WARNINGS = 20;

const VIEW_FAILED =
	'The public site’s code could not render it. Visitors see the last good version, if there is one. ' +
	'The site’s log has the details.';

const DISK_FAILED =
	'The public site could not write its page to the disk. Visitors see the last good version, if there is ' +
	'one. The site’s log has the details.';

/** What publishing came to. */
export interface Outcome extends Changed {
	/** How many items and other pages could not be rendered or written. */
	unrendered: number;
	/** Whether some pages were left for the run that is waiting. */
	isCutShort: boolean;
}

/** What a run wants of publishing. */
interface Run {
	/** Whether to try again the items that a view failed on. */
	retry: boolean;
	isRunWaiting: () => boolean;
	/** Called when all but the pages with changed answers are out, if there are any of those. */
	onProgress: () => void;
	/** Called when the pages that readers look at first are out. */
	afterEdited: () => Promise<void>;
}

/** Writes a planned site into the served folder, with the site's manifest. */
export class Publisher {
	readonly #folder: ServedFolder;
	readonly #ledger: Ledger;
	readonly #held: HeldItems;
	readonly #signal: AbortSignal;
	readonly #warn: (warnings: string[]) => void;

	/** Present while every file is as the last run has planned it. */
	#whole: { bundle: LoadedBundle; ownFiles: ReadonlySet<string> } | undefined;

	#hasCheckedFiles = false;

	/** The content that was last served. */
	content: Content | undefined;

	/** The newest site, from which the questions of on-demand routes are answered. */
	shown: ShownSite | undefined;

	constructor(folder: ServedFolder, ledger: Ledger, log: Log, signal: AbortSignal) {
		this.#folder = folder;
		this.#ledger = ledger;
		this.#held = new HeldItems(ledger, folder, log);
		this.#signal = signal;
		this.#warn = newWarnings(log);
	}

	/** Makes the next run write every file, even if that run is in another process. */
	async forgetAll(): Promise<void> {
		this.#whole = undefined;
		await this.#ledger.forget([...this.#folder.files]);
	}

	/**
	 * Takes a stored site for the one that was last served, if it is. After a restart, that gives the
	 * last good version of an item that was broken meanwhile.
	 */
	resume(planned: PlannedSite): void {
		if (planned.content.cursor === this.#ledger.published?.cursor) {
			this.content = this.#held.applyTo(planned.content);
			this.shown = this.content === planned.content ? planned : undefined;
		}
	}

	/**
	 * Publishes a planned site. The pages of edited items go out first, then the rest of the site in one
	 * batch, and last the pages that only show other answers to their questions.
	 */
	async publish(planned: PlannedSite, bundle: LoadedBundle, run: Run): Promise<Outcome> {
		const sameCode = this.#ledger.published?.fingerprint === bundle.fingerprint;

		refuseLoss(planned, this.#ledger.published, this.#folder);

		if (!this.#hasCheckedFiles) {
			this.#hasCheckedFiles = true;
			await this.#folder.forgetDamaged();
		}

		await this.#held.review(planned, bundle, run.retry || !sameCode);

		const update = new SiteUpdate(planned, {
			folder: this.#folder,
			held: this.#held,
			bundle,
			signal: this.#signal,
			before: this.content,
			ownFilesIfWhole: this.#whole?.bundle === bundle ? this.#whole.ownFiles : undefined,
		});

		this.#whole = undefined;

		this.shown = update.shown;

		// After a change of code, no page goes out early, because the page would lack its new
		// stylesheet.
		if (sameCode) {
			await update.publishEdited();
			await run.afterEdited();
		}

		await update.publishAll();
		await this.#note(planned, bundle, update);

		const outdated = update.outdated();
		let isCutShort = false;

		if (outdated.length > 0) {
			run.onProgress();
			isCutShort = !(await update.publishOutdated(outdated, run.isRunWaiting));
			await this.#note(planned, bundle, update);
		}

		const { written, removed, failed } = update.updated;

		if (failed.size === 0 && !isCutShort) {
			this.#whole = { bundle, ownFiles: update.ownFiles };
		}

		this.#warn([...failed.values()].slice(0, MOST_WARNINGS).map(details));

		return { written, removed, unrendered: this.#ledger.held.size + failed.size, isCutShort };
	}

	/** Notes in the ledger what is being served. */
	async #note(planned: PlannedSite, bundle: LoadedBundle, update: SiteUpdate): Promise<void> {
		const { content, plan } = update.shown;
		const { project, codeName: name, livePages, hasMiddleware } = bundle;

		this.content = content;
		this.shown = update.shown;

		await this.#ledger.notePublished({
			cursor: content.cursor,
			generation: planned.state?.generation ?? null,
			syncedAt: planned.state?.syncedAt ?? 0,
			items: planned.fromWordPress.entries.size,
			fingerprint: bundle.fingerprint,
			base: bundle.project.base,
			redirects: plan.redirects(),
			redirected: plan.redirected,
			failed: [...failuresOf(planned), ...this.#viewFailures(content, update.updated.failed)],
			ownPages: update.ownPages,
			server: bundle.needsServer
				? { name, origin: project.origin, livePages, hasMiddleware }
				: undefined,
		});
	}

	/** Writes `/chisel.json`, which tells WordPress what is live, and what is not. */
	async writeManifest(
		cursor: string | null,
		previews: boolean,
		shortfall: Shortfall,
	): Promise<void> {
		const { failed: reasons, redirected } = this.#ledger.published ?? {};
		const failed = new Map(reasons);
		const json = JSON.stringify(manifestOf(cursor, previews, { ...shortfall, failed, redirected }));

		const manifest = { path: PATHS.manifest, digest: digest(json), make: () => json };

		for (const error of (await this.#folder.update([manifest], () => [])).failed.values()) {
			throw error;
		}
	}

	/** Gives a reason for each item that is held, or whose file could not be made, and one for all other files. */
	#viewFailures(content: Content, failed: ReadonlyMap<string, unknown>): Map<number, string> {
		const failures = new Map(Array.from(this.#ledger.held.keys(), (id) => [id, VIEW_FAILED]));
		const others = new Set(failed.keys());

		for (const { id, path } of failed.size > 0 ? content.entries.values() : []) {
			if (others.delete(pageFile(path))) {
				failures.set(
					id,
					failed.get(pageFile(path)) instanceof DiskFailure ? DISK_FAILED : VIEW_FAILED,
				);
			}
		}

		const [first] = others;

		if (first !== undefined) {
			const pages = `${count(others.size, 'page')}, such as ${first.replace(/index\.html$/, '')}`;

			const fault =
				failed.get(first) instanceof DiskFailure
					? 'disk could not update'
					: 'code could not render';

			failures.set(SITE_ID, `The public site’s ${fault} ${pages}. Its log has the details.`);
		}

		return failures;
	}
}

import type { PlannedSite } from '../engine/pipeline.ts';
import { type Content, hidesText } from '../prepare/content.ts';
import { PATHS } from '../urls/paths.ts';
import type { LoadedBundle } from './bundles.ts';
import type { HeldItems } from './held-items.ts';
import { filesToRemove, withdrawnPaths } from './kept-files.ts';
import { differing, Outputs, type ShownSite } from './outputs.ts';
import { HASHED } from './retired-assets.ts';
import type { ServedFolder, Updated } from './served-folder.ts';
import type { Output } from './staging.ts';

/** How many of the pages that are left for later go out at a time. A new edit waits for no more than these. */
const ANSWERS_BATCH = 40;

/** The order in which the first pages of lists go out. */
const LISTS = ['main', 'archives'] as const;

interface Parts {
	folder: ServedFolder;
	bundle: LoadedBundle;
	/** Without this, no item is shown as it was before. */
	held?: HeldItems;
	signal?: AbortSignal;
	/** The content that was last served, if that is known. */
	before?: Content | undefined;
	/** Present if every file shows that content, by this bundle: the files of the own pages among them. */
	ownFilesIfWhole?: ReadonlySet<string> | undefined;
}

/** Brings the served folder up to one planned site, around whatever cannot be rendered. */
export class SiteUpdate {
	readonly #planned: PlannedSite;
	readonly #parts: Parts;
	readonly #removedFiles: string[] = [];
	#hasFailed = false;
	#isOnlyRevised = false;

	/** The site as it is served, with the held items as they were. */
	shown: ShownSite;

	/** The paths of the own pages that are in the sitemap. */
	ownPages: string[] = [];

	/** The files of the own pages that follow WordPress. */
	ownFiles: ReadonlySet<string> = new Set();

	/** The totals so far, and the files that could not be made in the last pass. */
	readonly updated: Updated = { written: 0, removed: 0, failed: new Map() };

	constructor(planned: PlannedSite, parts: Parts) {
		this.#planned = planned;
		this.#parts = parts;
		this.shown = this.#withHeldItems();
	}

	/**
	 * Publishes the pages of the items that were edited, removes those of the items that are gone, and
	 * then publishes the first page of each list, and the own pages.
	 */
	async publishEdited(): Promise<void> {
		const { before, bundle, folder } = this.#parts;
		const edited = before && new Outputs(this.shown, bundle).edited(before);

		if (edited) {
			await this.#update(edited.outputs, () => edited.gone);
			await this.#holdCulprits();

			for (const lists of edited.outputs.length + edited.gone.length > 0 ? LISTS : []) {
				await this.#update(new Outputs(this.shown, bundle).firstPages(lists), () => []);
				await this.#holdCulprits();
			}

			const own = await new Outputs(this.shown, bundle).own(folder.uses);

			await this.#update(own.values(), () => []);
			await this.#holdCulprits();
		}
	}

	/** Lists the changed pages that `publishAll()` has left for later. */
	outdated(): Output[] {
		return new Outputs(this.shown, this.#parts.bundle).outdated(
			this.#parts.folder,
			this.#isOnlyRevised,
		);
	}

	/**
	 * Publishes those pages. A list in the footer can make them the whole site, so they go out in batches,
	 * and give way to another edit. Tells whether all are out.
	 */
	async publishOutdated(outputs: Output[], isRunWaiting: () => boolean): Promise<boolean> {
		for (let at = 0; at < outputs.length; at += ANSWERS_BATCH) {
			if (at > 0 && isRunWaiting()) {
				return false;
			}

			await this.#update(outputs.slice(at, at + ANSWERS_BATCH), () => []);

			if (this.updated.failed.size > 0) {
				break;
			}
		}

		// This settles any failure, and removes the images that those pages no longer use.
		await this.publishAll(true);

		return true;
	}

	/** Publishes the whole site in one batch, and once more for each round of items that make it fail. */
	async publishAll(isThorough = false): Promise<void> {
		this.#isOnlyRevised = await this.#publishRevision();

		if (this.#isOnlyRevised) {
			return;
		}

		const { folder, bundle } = this.#parts;
		const isOurs = (path: string): boolean =>
			path !== PATHS.manifest && !(bundle.project.search && path.startsWith(PATHS.searchIndex));
		let unwanted: Set<string>;
		let own: Map<string, Output>;

		function* markWanted(outputs: Iterable<Output | string>): Generator<Output> {
			for (const output of outputs) {
				unwanted.delete(typeof output === 'string' ? output : output.path);

				if (typeof output !== 'string') {
					yield output;
				}
			}
		}

		do {
			const outputs = new Outputs(this.shown, bundle);

			own = await outputs.own(folder.uses);
			unwanted = new Set([...folder.files].filter(isOurs));

			// While a page fails, old assets stay: the page may need them, as it is or as it was.
			await this.#update(markWanted(outputs.all(own, isThorough)), (failed) =>
				[...unwanted].filter((path) => failed.size === 0 || !HASHED.test(path)),
			);
		} while ((await this.#holdCulprits()) || this.#listInSitemap(own.keys()));

		if (this.updated.failed.size > 0) {
			const files = {
				failed: this.updated.failed,
				unwanted: [...unwanted],
				withdrawn: this.#withdrawn(),
			};
			const { removed, failed } = await folder.update([], () =>
				filesToRemove(folder, files, bundle.project),
			);

			this.updated.removed += removed;
			failed.forEach((error, path) => this.updated.failed.set(path, error));
		}
	}

	/** Publishes only what a revised plan may have changed. Tells whether that has made the folder whole. */
	async #publishRevision(): Promise<boolean> {
		const { folder, bundle, before, ownFilesIfWhole } = this.#parts;

		if (
			!ownFilesIfWhole ||
			!before ||
			this.shown.plan.revision?.before !== before ||
			this.#hasFailed
		) {
			return false;
		}

		const outputs = new Outputs(this.shown, bundle);
		const own = await outputs.own(folder.uses);

		if (own.size !== ownFilesIfWhole.size || !ownFilesIfWhole.isSubsetOf(own)) {
			return false;
		}

		await this.#update(outputs.revised(own), () => []);

		const { failed, hasDroppedImages, removed } = this.updated;

		return (
			failed.size === 0 && !hasDroppedImages && removed === 0 && !this.#listInSitemap(own.keys())
		);
	}

	async #update(
		outputs: Iterable<Output>,
		obsolete: (failed: Updated['failed']) => string[],
	): Promise<void> {
		const { folder, signal } = this.#parts;
		let gone: string[] = [];
		const { written, removed, failed, hasDroppedImages } = await folder.update(
			outputs,
			(each) => (gone = obsolete(each)),
			signal,
		);

		this.updated.written += written;
		this.updated.removed += removed;
		this.updated.failed = failed;
		this.updated.hasDroppedImages ||= hasDroppedImages;
		this.#hasFailed ||= failed.size > 0;
		gone.forEach((file) => this.#removedFiles.push(file));
	}

	/** Plans the site again if other own pages than before belong in the sitemap, and tells whether it did. */
	#listInSitemap(ownFiles: Iterable<string>): boolean {
		const { folder, bundle } = this.#parts;
		const { content } = this.shown;

		this.ownFiles = new Set(ownFiles);
		this.ownPages = [
			...bundle.listedPages,
			...[...this.ownFiles].flatMap((file) => folder.uses.get(file)?.pathForSitemap ?? []),
		];

		if (!bundle.pipeline.listOwnPages(this.ownPages)) {
			return false;
		}

		this.shown = { content, plan: bundle.pipeline.plan(content) };

		return true;
	}

	async #holdCulprits(): Promise<boolean> {
		const { held, before, bundle } = this.#parts;
		const failures = new Set(this.updated.failed.values());

		if (
			failures.size === 0 ||
			!(await held?.holdCulprits(failures, this.shown.content, before, bundle.project))
		) {
			return false;
		}

		this.shown = this.#withHeldItems();

		return true;
	}

	#withHeldItems(): ShownSite {
		const content = this.#parts.held?.applyTo(this.#planned.content) ?? this.#planned.content;

		if (content === this.#planned.content) {
			return this.#planned;
		}

		return { content, plan: this.#parts.bundle.pipeline.plan(content) };
	}

	/** Lists the paths of the items that this update takes off the site, or that may now hide text. */
	#withdrawn(): string[] {
		const { before } = this.#parts;
		const { entries } = this.shown.content;

		if (!before) {
			return [
				...withdrawnPaths(this.#removedFiles),
				...[...entries.values()].filter(hidesText).map(({ path }) => path),
			];
		}

		return differing(before, this.shown.content)
			.filter(({ id }) => {
				const now = entries.get(id);

				return !now || hidesText(now);
			})
			.map(({ path }) => path);
	}
}

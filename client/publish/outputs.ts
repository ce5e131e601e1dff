import { join } from 'node:path';
import { BUNDLE } from '../astro/bundle-parts.ts';
import { differingKeys } from '../edited-map.ts';
import { textOf } from '../engine/files.ts';
import type { Plan, Route } from '../plan/route.ts';
import type { Content, Entry } from '../prepare/content.ts';
import { pageFile } from '../urls/paths.ts';
import type { LoadedBundle } from './bundles.ts';
import type { Uses } from './ledger.ts';
import type { ServedFolder } from './served-folder.ts';
import type { Output, Rendered } from './staging.ts';

/**
 * The most edited items whose pages go out ahead of the rest. More than this is a bulk change, in
 * which no page is urgent.
 */
const MOST_EDITED_FIRST = 25;

/** The content that is to be served, with its plan. */
export interface ShownSite {
	content: Content;
	plan: Plan;
}

/** Lists the files that a planned site and a bundle make together, each with its digest. */
export class Outputs {
	readonly #planned: ShownSite;
	readonly #bundle: LoadedBundle;
	readonly #projectFolder: string;

	constructor(planned: ShownSite, bundle: LoadedBundle) {
		this.#planned = planned;
		this.#bundle = bundle;
		this.#projectFolder = join(bundle.folder, BUNDLE.projectFiles);
	}

	/**
	 * Lists every file of the site. Assets come before the pages that use them. Unless `isThorough`, the
	 * pages that `outdated()` lists are passed over: only their paths are given.
	 */
	*all(own: ReadonlyMap<string, Output>, isThorough: boolean): Generator<Output | string> {
		const { content, plan } = this.#planned;
		const later = new Set(isThorough ? [] : this.#sourceRoutes());
		const originals = new Set(this.#bundle.originals);
		const projectFiles = Object.entries(this.#bundle.projectFiles)
			.filter(([path]) => plan.routes.get(path)?.kind !== 'file' && !originals.has(path))
			.map(([path, digest]) => ({ path, digest, copyOf: join(this.#projectFolder, path) }));

		yield* assets(content.assets());
		yield* projectFiles.filter(({ path }) => !path.endsWith('.html'));

		for (const route of plan.routes.values()) {
			if (own.size === 0 || !own.has(route.file)) {
				yield* later.has(route) ? [route.file] : this.#route(route, isThorough);
			}
		}

		yield* own.values();
		yield* projectFiles
			.filter(({ path }) => path.endsWith('.html'))
			.map((page) => ({ ...page, digest: page.digest + this.#bundle.fingerprint }));
	}

	/** Lists the files that a revised plan may have changed, with the own pages. */
	revised(own: ReadonlyMap<string, Output>): Output[] {
		const routes = this.#planned.plan.revision?.routes ?? [];

		return [
			...routes.filter(({ file }) => !own.has(file)).flatMap((route) => this.#route(route, false)),
			...own.values(),
		];
	}

	/** Lists the first pages of some lists. */
	firstPages(lists: keyof Plan['firstPages']): Output[] {
		const { routes, revision, firstPages } = this.#planned.plan;
		const candidates = revision && new Set(revision.routes);

		return firstPages[lists]
			.flatMap((path) => routes.get(path) ?? [])
			.filter((route) => (candidates?.has(route) ?? true) && !this.#isOwn(route.path))
			.flatMap((route) => this.#route(route, false));
	}

	/** Lists the own pages that follow WordPress, by file. A file in the project's `public/` folder wins. */
	async own(uses: ReadonlyMap<string, Uses>): Promise<Map<string, Output>> {
		const { live, livePages, projectFiles } = this.#bundle;
		const outputs =
			livePages.length > 0 ? await live.outputs(this.#planned.plan.catalog(), uses) : [];

		return new Map([...outputs].filter(([path]) => !(path in projectFiles)));
	}

	/**
	 * Lists the changed pages that no edit should wait for: those of sources' items, and those that asked
	 * a question whose answer has changed.
	 */
	outdated(folder: ServedFolder, isOnlyRevised: boolean): Output[] {
		if (!this.#bundle.check.hasOtherAnswers(this.#planned.plan.catalog()) && isOnlyRevised) {
			return [];
		}
		const files = new Set<string>();
		const ofSources = this.#sourceRoutes()
			.filter(({ file }) => folder.uses.get(file)?.route === undefined)
			.flatMap((route) => this.#route(route, false))
			.filter((output) => !folder.isCurrent(output));

		folder.uses.forEach((each, file) => {
			if (each.route === undefined && !this.#areAnswersCurrent(each)) {
				files.add(file);
			}
		});

		const routes = files.size > 0 ? [...this.#planned.plan.routes.values()] : [];

		ofSources.forEach(({ path }) => files.delete(path));

		const asking = routes.filter(({ file }) => files.has(file));

		return [...ofSources, ...asking.flatMap((route) => this.#route(route, true))];
	}

	/**
	 * Lists the pages and assets of the items that were edited since `before`, and the files of the
	 * items that are gone. Gives nothing after a bulk change.
	 */
	edited(before: Content): { outputs: Output[]; gone: string[] } | undefined {
		const { content, plan } = this.#planned;
		const { own = [], outside = [] } = Object.groupBy(differing(content, before), ({ source }) =>
			source ? 'outside' : 'own',
		);
		const edited = outside.length > MOST_EDITED_FIRST ? own : [...own, ...outside];

		if (own.length > MOST_EDITED_FIRST) {
			return undefined;
		}

		const routes = edited.flatMap(({ path }) =>
			this.#isOwn(path) ? [] : (plan.routes.get(path) ?? []),
		);

		return {
			outputs: [
				...assets(new Map(edited.flatMap(({ id }) => [...content.assetsOf(id)]))),
				...routes.filter(isItemOnly).flatMap((route) => this.#route(route, true)),
			],
			gone: differing(before, content)
				.filter(({ path }) => !plan.routes.has(path) && !this.#isOwn(path))
				.map(({ path }) => pageFile(path))
				.filter((file) => !routes.some((route) => route.file === file)),
		};
	}

	#isOwn(path: string): boolean {
		return pageFile(path) in this.#bundle.projectFiles || this.#bundle.live.mayHave(path);
	}

	#sourceRoutes(): Route[] {
		const { content, plan } = this.#planned;
		const entries = content.sources
			? [...content.entries.values()].filter(({ source }) => source)
			: [];

		return entries.flatMap(({ path }) => plan.routes.get(path) ?? []).filter(isItemOnly);
	}

	readonly #areAnswersCurrent = ({ asked }: Uses): boolean =>
		this.#bundle.check.areCurrent(asked, this.#planned.plan.catalog());

	#route(route: Route, checksAnswers: boolean): Output[] {
		const path = route.file;
		const projectDigest = this.#bundle.projectFiles[path];

		if (route.kind === 'file') {
			const make = (): string => textOf(route, this.#projectFolder);

			return [
				{ path, digest: route.digest() + this.#bundle.fingerprint + (projectDigest ?? ''), make },
			];
		}

		const make = async (): Promise<Rendered> => {
			const page = route.page();
			const rendered = await this.#bundle.renderer.view(
				this.#planned.plan.catalog(),
				route.path,
				page,
			);

			// No pass over all pages follows a revision, so the check learns of any new question here.
			if (this.#planned.plan.revision) {
				this.#areAnswersCurrent(rendered.uses);
			}

			return { ...rendered, item: page.view === 'item' ? page.id : undefined };
		};
		const isCurrent = checksAnswers ? this.#areAnswersCurrent : undefined;

		if (projectDigest) {
			return [];
		}

		return [{ path, digest: route.digest() + this.#bundle.fingerprint, isCurrent, make }];
	}
}

/**
 * Tells whether a route shows just one item. The post index may sit at an item's path, but needs
 * the images of other items too.
 */
function isItemOnly(route: Route): boolean {
	return route.kind === 'page' && route.view === 'item';
}

/**
 * Makes the outputs for assets. An asset's path holds the hash of its content, so the digest is a
 * constant.
 */
function assets(files: ReadonlyMap<string, string>): Output[] {
	return [...files].map(([path, copyOf]) => ({ path, digest: 'named', copyOf }));
}

/** Lists the entries of `content` that are missing from `other`, or differ there. */
export function differing(content: Content, other: Content): Entry[] {
	return differingKeys(content.entries, other.entries)
		.map((id) => content.entries.get(id) as Entry)
		.filter(({ id, digest }) => other.entries.get(id)?.digest !== digest);
}

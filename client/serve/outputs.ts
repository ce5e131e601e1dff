import { join } from 'node:path';
import { BUNDLE } from '../astro/modes/compile.ts';
import { textOf } from '../engine/files.ts';
import type { Plan, Route } from '../plan/route.ts';
import type { Content, Entry } from '../prepare/content.ts';
import { pageFile } from '../urls/paths.ts';
import type { LoadedBundle } from './bundles.ts';
import type { Output } from './served-folder.ts';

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

	/** Lists every file of the site. Assets come before the pages that use them. */
	*all(): Generator<Output> {
		const { content, plan } = this.#planned;
		const projectFiles = Object.entries(this.#bundle.projectFiles)
			.filter(([path]) => plan.routes.get(path)?.kind !== 'file')
			.map(([path, digest]) => ({ path, digest, copyOf: join(this.#projectFolder, path) }));

		yield* assets(content.assets());
		yield* projectFiles.filter(({ path }) => !path.endsWith('.html'));

		for (const route of plan.routes.values()) {
			yield* this.#route(route);
		}

		yield* projectFiles.filter(({ path }) => path.endsWith('.html'));
	}

	/**
	 * Lists the pages and assets of the items that were edited since `before`, and the files of the
	 * items that are gone.
	 */
	edited(before: Content): { outputs: Output[]; gone: string[] } {
		const { content, plan } = this.#planned;
		const edited = differing(content, before);

		if (edited.length > MOST_EDITED_FIRST) {
			return { outputs: [], gone: [] };
		}

		const routes = edited.flatMap(({ path }) => plan.routes.get(path) ?? []);

		return {
			outputs: [
				...assets(new Map(edited.flatMap(({ id }) => [...content.assetsOf(id)]))),
				...routes.filter(isItemOnly).flatMap((route) => this.#route(route)),
			],
			gone: differing(before, content)
				.filter(
					({ path }) => !plan.routes.has(path) && !(pageFile(path) in this.#bundle.projectFiles),
				)
				.map(({ path }) => pageFile(path))
				.filter((file) => !routes.some((route) => route.file === file)),
		};
	}

	#route(route: Route): Output[] {
		const path = route.file;
		const projectDigest = this.#bundle.projectFiles[path];

		if (route.kind === 'file') {
			const make = (): string => textOf(route, this.#projectFolder);

			return [
				{ path, digest: route.digest() + this.#bundle.fingerprint + (projectDigest ?? ''), make },
			];
		}

		const make = (): Promise<Uint8Array> => this.#bundle.render(route.path, route.page());

		if (projectDigest) {
			return [];
		}

		return [{ path, digest: route.digest() + this.#bundle.fingerprint, make }];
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
	const found: Entry[] = [];

	for (const entry of content.entries.values()) {
		if (other.entries.get(entry.id)?.digest !== entry.digest) {
			found.push(entry);
		}
	}

	return found;
}

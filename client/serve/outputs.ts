import { join } from 'node:path';
import { fileOf, textOf } from '../astro/files.ts';
import { BUNDLE } from '../astro/modes/compile.ts';
import type { Edition } from '../astro/pipeline.ts';
import type { Route } from '../plan/route.ts';
import type { Content, Entry } from '../prepare/content.ts';
import type { LoadedBundle } from './bundles.ts';
import type { Output } from './folder.ts';

/** More edits than this are a bulk change, where no page deserves to go first. */
const MOST_EDITED_FIRST = 25;

/** The files of a site: what an edition and a bundle come to. */
export class Outputs {
	readonly #edition: Edition;
	readonly #bundle: LoadedBundle;
	readonly #ownFolder: string;

	constructor(edition: Edition, bundle: LoadedBundle) {
		this.#edition = edition;
		this.#bundle = bundle;
		this.#ownFolder = join(bundle.folder, BUNDLE.ownFiles);
	}

	/** Every file, each after those that it uses. */
	*all(): Generator<Output> {
		const { content, plan } = this.#edition;
		const own = Object.entries(this.#bundle.ownFiles)
			.filter(([path]) => plan.routes.get(path)?.kind !== 'file')
			.map(([path, digest]) => ({ path, digest, source: join(this.#ownFolder, path) }));

		yield* assets(content.assets());
		yield* own.filter(({ path }) => !path.endsWith('.html'));

		for (const route of plan.routes.values()) {
			yield* this.#route(route);
		}

		yield* own.filter(({ path }) => path.endsWith('.html'));
	}

	/** The pages of the items that were edited since `before`, and the files of those that went. */
	edited(before: Content): { outputs: Output[]; gone: string[] } {
		const { content, plan } = this.#edition;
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
				.filter(({ path }) => !plan.routes.has(path) && !(fileOf(path) in this.#bundle.ownFiles))
				.map(({ path }) => fileOf(path)),
		};
	}

	#route(route: Route): Output[] {
		const path = fileOf(route.path);
		const own = this.#bundle.ownFiles[path];

		if (route.kind === 'file') {
			const make = (): string => textOf(route, this.#ownFolder);

			return [{ path, digest: route.digest() + this.#bundle.fingerprint + (own ?? ''), make }];
		}

		const make = (): Promise<Uint8Array> => this.#bundle.render(route.path, route.page());

		return own ? [] : [{ path, digest: route.digest() + this.#bundle.fingerprint, make }];
	}
}

/** An index may sit at an item's path, and shows images that are not that item's. */
function isItemOnly(route: Route): boolean {
	return route.kind === 'page' && route.view === 'item';
}

/** An asset's name holds the hash of its content, so its path says all. */
function assets(files: ReadonlyMap<string, string>): Output[] {
	return [...files].map(([path, source]) => ({ path, digest: 'named', source }));
}

function differing(content: Content, other: Content): Entry[] {
	const found: Entry[] = [];

	for (const entry of content.entries.values()) {
		if (other.entries.get(entry.id)?.digest !== entry.digest) {
			found.push(entry);
		}
	}

	return found;
}

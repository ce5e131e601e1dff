import { serialize } from 'node:v8';
import type { RouteData } from 'astro';
import type { StaticPath } from '../astro/internals.ts';
import { digest } from '../digest.ts';
import type { Catalog } from '../plan/catalog/catalog.ts';
import { withoutSlash } from '../urls/paths.ts';
import type { AnswerCheck, Asked } from './answers.ts';
import type { Ledger } from './ledger.ts';
import type { WithUses, Renderer } from './renderer.ts';
import type { Output } from './staging.ts';

/** The pages of one route, with what its `getStaticPaths()` asked. */
interface Listed extends Pick<WithUses<unknown>, 'images'> {
	asked: Asked[];
	pages: { path: StaticPath; propsDigest: string }[];
}

/** Lists the files of the own pages that are in the server's bundle, and so follow WordPress with no compile. */
export class LivePages {
	readonly #renderer: Renderer;
	readonly #check: AnswerCheck;
	readonly #version: string;
	readonly #listed = new Map<RouteData, Listed>();

	/** Every page is rendered again under a new `version`, since it may show more than WordPress's content. */
	constructor(renderer: Renderer, check: AnswerCheck, version: string) {
		this.#renderer = renderer;
		this.#check = check;
		this.#version = version;
	}

	/** Tells whether one of these pages may be at a path. */
	mayHave(path: string): boolean {
		const bare = withoutSlash(path);

		return this.#renderer.app.liveRoutes.some(
			({ pattern }) => pattern.test(bare) || pattern.test(`${bare}/`),
		);
	}

	/** Gives the outputs, by path. Of two routes that want one file, the first keeps it, as in a build. */
	async outputs(catalog: Catalog, uses: Ledger['uses']): Promise<Map<string, Output>> {
		const outputs = new Map<string, Output>();

		for (const route of this.#renderer.app.liveRoutes) {
			const ofRoute = await this.#outputsOf(route, catalog).catch((error: Error) =>
				failing(route, error, uses),
			);

			ofRoute
				.filter(({ path }) => !outputs.has(path))
				.forEach((output) => outputs.set(output.path, output));
		}

		return outputs;
	}

	async #outputsOf(route: RouteData, catalog: Catalog): Promise<Output[]> {
		const known = this.#listed.get(route);
		const isCurrent = known && this.#check.areCurrent(known.asked, catalog);
		const { pages, images } = isCurrent ? known : await this.#list(route, catalog);

		return pages.map(({ path, propsDigest }) => ({
			path: path.file,
			digest: propsDigest + this.#version,
			isCurrent: ({ asked }) => this.#check.areCurrent(asked, catalog),
			make: () => this.#renderer.ownPage(catalog, route, path, images),
		}));
	}

	async #list(route: RouteData, catalog: Catalog): Promise<Listed> {
		this.#listed.delete(route);

		const { value, questions, images } = await this.#renderer.staticPaths(catalog, route);
		const asked = [...questions.asked];
		const pages = value.map((path) => ({
			path,
			propsDigest: digestOfProps(path.props) ?? digest(JSON.stringify(asked)),
		}));
		const listed = { asked, images, pages };

		this.#listed.set(route, listed);

		return listed;
	}
}

/** Props that hold a function or a component cannot be compared. */
function digestOfProps(props: unknown): string | undefined {
	try {
		return digest(serialize(props));
	} catch {
		return undefined;
	}
}

/** Makes each file of a route fail, so that it stays as it is while `getStaticPaths()` throws. */
function failing({ component, route }: RouteData, error: Error, uses: Ledger['uses']): Output[] {
	const files = [...uses].filter(([, each]) => each.route === component).map(([path]) => path);

	return (files.length > 0 ? files : [route]).map((path) => ({
		path,
		digest: '',
		make: () => Promise.reject(error),
	}));
}

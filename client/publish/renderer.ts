import { AsyncLocalStorage } from 'node:async_hooks';
import type { RouteData } from 'astro';
import { builtUrlPath } from '../astro/astro-paths.ts';
import type { StaticPath } from '../astro/internals.ts';
import type { Catalog } from '../plan/catalog/catalog.ts';
import type { Page } from '../plan/page.ts';
import { urlOf } from '../urls/encoding.ts';
import type { Asked } from './answers.ts';
import { type CompiledApp, GUARDED, loadApp } from './compiled-app.ts';
import type { Bundle } from './compiler.ts';
import { RunFailure } from './failure.ts';
import { PageImages, type StaticImage } from './page-images.ts';
import { QuestionLog } from './question-log.ts';
import type { Copy, Rendered } from './staging.ts';

/** How long a view may take over one page. One that never ends would hold up every other page. */
const RENDER_TIMEOUT_MS = 30_000;

type Attempt = (hidden: number[], page?: Page) => Promise<unknown>;

/** Thrown when the project's code fails on a page, with the means to find out which item is to blame. */
export class RenderFailure extends RunFailure {
	readonly path: string;
	/** The page's data, if a view was given any. */
	readonly page: Page | undefined;
	/** The items that were in the answers to the page's questions. */
	readonly ids: ReadonlySet<number>;
	readonly #attempt: Attempt;

	constructor(
		path: string,
		page: Page | undefined,
		ids: ReadonlySet<number>,
		attempt: Attempt,
		cause: unknown,
	) {
		super(`The page ${path} could not be rendered.`, { cause });
		this.path = path;
		this.page = page;
		this.ids = ids;
		this.#attempt = attempt;
	}

	/** Tells whether the page renders when answers leave some items out, and perhaps with other data. */
	rendersWithout(hidden: number[], page = this.page): Promise<boolean> {
		return this.#attempt(hidden, page).then(
			() => true,
			() => false,
		);
	}
}

/** The result of some of the project's code, with the questions that it asked and the images that it used. */
export interface WithUses<Value> {
	value: Value;
	questions: QuestionLog;
	images: Copy[];
}

/** Renders the views and the live pages of one bundle, and records what each has used. */
export class Renderer {
	readonly app: CompiledApp;
	readonly #bundle: Bundle;
	readonly #images: PageImages;

	/** Loads a bundle's code into this thread. */
	static async load(bundle: Bundle): Promise<Renderer> {
		return new Renderer(bundle, await loadApp(bundle.folder, bundle.livePages));
	}

	private constructor(bundle: Bundle, app: CompiledApp) {
		this.app = app;
		this.#bundle = bundle;
		this.#images = new PageImages(bundle, app);
		app.installRenderScope(new AsyncLocalStorage());
	}

	/** Renders a page's data to HTML, as if the page were requested at `path`. */
	async view(catalog: Catalog, path: string, page: Page): Promise<Rendered> {
		const { project } = this.#bundle;
		const url = new URL(urlOf(builtUrlPath(path, project.trailingSlash), project));
		const render = (data = page): Promise<Uint8Array | undefined> =>
			this.#render(url, this.app.viewRoute, { chisel: { page: data, status: 200 } });

		return this.#rendered(await this.#record(catalog, path, render, page));
	}

	/** Renders one page of a live route. `images` are those that its `getStaticPaths()` made. */
	async ownPage(
		catalog: Catalog,
		route: RouteData,
		{ url }: StaticPath,
		images: Copy[],
	): Promise<Rendered> {
		const recorded = await this.#record(catalog, url.pathname, () => this.#render(url, route, {}));
		const rendered = this.#rendered({ ...recorded, images: [...images, ...recorded.images] });
		const { pathForSitemap } = recorded.questions;

		return { ...rendered, uses: { ...rendered.uses, route: route.component, pathForSitemap } };
	}

	/** Lists the pages of a live route. */
	staticPaths(catalog: Catalog, route: RouteData): Promise<WithUses<StaticPath[]>> {
		return this.#record(catalog, route.route, () =>
			this.app.staticPathsOf(route, this.#bundle.project.origin),
		);
	}

	async #record<Value>(
		catalog: Catalog,
		path: string,
		work: (page?: Page) => Promise<Value>,
		page?: Page,
	): Promise<WithUses<Value>> {
		const questions = new QuestionLog(catalog);

		try {
			const { value, metadata } = await inTime(
				questions.run(() =>
					this.app.collectPrerenderMetadata<Value, StaticImage>(() => work(), undefined),
				),
			);

			return { value, questions, images: await this.#images.make(metadata?.staticImages ?? []) };
		} catch (cause) {
			const attempt: Attempt = (hidden, data) =>
				inTime(new QuestionLog(catalog, hidden).run(() => work(data)));

			throw new RenderFailure(path, page, questions.ids, attempt, cause);
		}
	}

	#rendered({ value: body, questions, images }: WithUses<Uint8Array | undefined>): Rendered {
		const needs = [...images, ...this.#images.originalsIn(body)];
		const asked: Asked[] = [...questions.asked];

		return { body, needs, uses: { asked, files: needs.map(({ path }) => path) } };
	}

	/** Gives what a build would write for a page, which is nothing for a reply without a body. */
	async #render(
		url: URL,
		routeData: RouteData | undefined,
		locals: object,
	): Promise<Uint8Array | undefined> {
		const response = await this.app.app.render(new Request(url), {
			routeData,
			locals,
			// Without this, Astro would fetch the project's error page from the public site.
			prerenderedErrorPageFetch: () => Promise.resolve(new Response()),
		});
		const { status, headers } = response;
		const location = status >= 300 && status < 400 ? headers.get('location') : null;
		const isExpected = status === 200 || routeData?.route === `/${status}`;
		const isGuarded =
			!isExpected &&
			this.#bundle.hasMiddleware &&
			(location !== null || status === 401 || status === 403);
		const isView = routeData === this.app.viewRoute;

		if (!isExpected && !isGuarded && (isView || status >= 500)) {
			throw new Error(`Astro answered ${status}; its error is above.`);
		}

		const body = location
			? Buffer.from(this.app.redirectPage(url, location, status))
			: Buffer.from(await response.arrayBuffer());

		if (isGuarded) {
			return Buffer.concat([Buffer.from(GUARDED), body]);
		}

		return isExpected || body.length > 0 ? body : undefined;
	}
}

function inTime<Value>(rendering: Promise<Value>): Promise<Value> {
	const { promise: timeUp, reject } = Promise.withResolvers<never>();
	const timer = setTimeout(
		() => reject(new Error(`The view took over ${RENDER_TIMEOUT_MS / 1000} s.`)),
		RENDER_TIMEOUT_MS,
	);

	return Promise.race([rendering, timeUp]).finally(() => clearTimeout(timer));
}

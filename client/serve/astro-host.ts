import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { RouteData } from 'astro';
import express, { type NextFunction, type Request, type Response as Reply } from 'express';
import { BUNDLE } from '../astro/bundle-parts.ts';
import { type Answer, route } from '../engine/router.ts';
import { type Log, messageOf } from '../log.ts';
import type { Page } from '../plan/page.ts';
import { type CompiledApp, GUARDED, loadApp } from '../publish/compiled-app.ts';
import type { ServerCode } from '../publish/ledger.ts';
import { bundlesPath, servedPath } from '../publish/paths.ts';
import { HASHED } from '../publish/retired-assets.ts';
import { PATHS, withoutSlash } from '../urls/paths.ts';
import type { ServedSite } from './served-site.ts';
import { pathOf, queryOf, REPLACED } from './static-files.ts';
import { isTooLarge, sendResponse, TOO_LARGE, webRequest } from './web-requests.ts';

/**
 * Answers the requests that need the project's code: on-demand routes, actions and, around the served
 * files, middleware. A project that has none of those never has its code loaded in this thread.
 */
export class AstroHost {
	readonly #dataDir: string;
	readonly #site: ServedSite;
	readonly #log: Log;
	#loaded: { name: string; app: Promise<CompiledApp> } | undefined;

	constructor(dataDir: string, site: ServedSite, log: Log) {
		this.#dataDir = dataDir;
		this.#site = site;
		this.#log = log;
	}

	/** Answers a request, or leaves it to the served folder. */
	readonly handle = async (request: Request, reply: Reply, next: NextFunction): Promise<void> => {
		const { server } = this.#site;

		if (!server) {
			return next();
		}

		const path = pathOf(request);
		const isRead = request.method === 'GET' || request.method === 'HEAD';

		if (HASHED.test(path)) {
			return this.#sendOriginal(server, request, reply, next);
		}

		const stored = isRead ? route(this.#site, path, queryOf(request)) : { status: 404 };
		const isForMiddleware = server.hasMiddleware && passesMiddleware(stored);
		const isAsset = stored.file !== undefined && !stored.file.endsWith('.html');

		if (isAsset && !isForMiddleware) {
			return next();
		}

		const app = await this.#app(server).catch(() => undefined);

		// Without its middleware, a page might reach someone whom that would turn away.
		if (!app) {
			return stored.file && !isForMiddleware ? next() : unavailable(reply);
		}

		const matches = app.routes.filter(({ pattern }) =>
			[withoutSlash(path), `${withoutSlash(path)}/`].some((each) => pattern.test(each)),
		);
		const isOnDemand = ({ prerender, type }: RouteData): boolean =>
			!prerender || type === 'redirect';
		const onDemand = (stored.file ? matches.slice(0, 1) : matches).find(isOnDemand);

		if ((onDemand || isForMiddleware) && isTooLarge(request)) {
			reply.status(413).set('connection', 'close').json({ error: TOO_LARGE });
		} else if (onDemand && !isAsset) {
			await sendResponse(await this.#render(app, request, onDemand), reply);
		} else if (isForMiddleware) {
			await this.#throughMiddleware(app, stored, matches, { request, reply, next });
		} else {
			next();
		}
	};

	/** Renders a page's data for one request, through the middleware. */
	async sendView(
		request: Request,
		reply: Reply,
		{ page, status, headers }: { page: Page; status: number; headers: Record<string, string> },
	): Promise<void> {
		const app = this.#site.server && (await this.#app(this.#site.server));

		if (!app) {
			return unavailable(reply);
		}

		const response = await this.#render(app, request, app.viewRoute, { chisel: { page, status } });

		await sendResponse(response, reply, headers);
	}

	/**
	 * Runs the middleware around a stored file. Where it lets the file through, only its headers are
	 * taken, because it has already had its say on the body, when the page was rendered.
	 */
	async #throughMiddleware(
		app: CompiledApp,
		{ status, file, location }: Answer,
		matches: RouteData[],
		{ request, reply, next }: { request: Request; reply: Reply; next: NextFunction },
	): Promise<void> {
		const bytes = location ? undefined : await this.#read(file ?? PATHS.notFound);

		if (bytes?.subarray(0, GUARDED.length).toString() === GUARDED) {
			const own = matches.find((each) => app.liveRoutes.includes(each));

			if (own) {
				app.forgetStaticPaths(own);
			}

			return sendResponse(await this.#render(app, request, own ?? app.viewRoute), reply);
		}

		// Express knows the type of each ending.
		const type = reply.type(extname(file ?? PATHS.notFound)).get('content-type') ?? '';
		const headers = { 'content-type': type, ...(location && { location }) };
		let wasReached = false;

		const response = await this.#render(app, request, app.storedRoute, {
			chiselStored: () => {
				wasReached = true;

				return new Response(new Uint8Array(bytes ?? []), { status, headers });
			},
		});

		reply.removeHeader('content-type');

		if (
			!wasReached ||
			response.status !== status ||
			response.headers.get('location') !== (location ?? null)
		) {
			return sendResponse(response, reply);
		}

		reply.setHeaders(response.headers).removeHeader('content-length');
		next();
	}

	async #render(
		app: CompiledApp,
		request: Request,
		routeData: RouteData | undefined,
		locals: object = {},
	): Promise<Response> {
		const { web, clientAddress } = await webRequest(
			request,
			this.#site.server?.origin ?? '',
			app.app.getAllowedDomains(),
		);

		return app.app.render(web, {
			routeData,
			locals,
			clientAddress,
			addCookieHeader: true,
			prerenderedErrorPageFetch: async (url) => {
				const bytes = await this.#read(
					/\/500(?:\.html|\/)?$/.test(url) ? '/500.html' : PATHS.notFound,
				);

				return new Response(new Uint8Array(bytes ?? []), {
					headers: { 'content-type': 'text/html' },
				});
			},
		});
	}

	/** Sends an imported image that only an on-demand page shows, and that the served folder therefore lacks. */
	#sendOriginal({ name }: ServerCode, request: Request, reply: Reply, next: NextFunction): void {
		const path = pathOf(request);

		if (!path.startsWith(PATHS.astroAssets) || this.#site.hasFile(path)) {
			return next();
		}

		const folder = join(bundlesPath(this.#dataDir), name, BUNDLE.projectFiles);

		express.static(folder, { index: false, redirect: false, maxAge: '1y', immutable: true })(
			request,
			reply,
			next,
		);
	}

	#read(file: string): Promise<Buffer | undefined> {
		return readFile(join(servedPath(this.#dataDir), file)).catch(() => undefined);
	}

	#app({ name, livePages }: ServerCode): Promise<CompiledApp> {
		if (this.#loaded?.name !== name) {
			this.#loaded = { name, app: loadApp(join(bundlesPath(this.#dataDir), name), livePages) };
			this.#loaded.app.catch((error) =>
				this.#log.warn(`The site's code cannot answer requests: ${messageOf(error)}`),
			);
		}

		return this.#loaded.app;
	}
}

/** Middleware sees pages, feeds, redirects and what is missing, but not what WordPress or search reads. */
function passesMiddleware({ file }: Answer): boolean {
	return (
		!file || (REPLACED.test(file) && file !== PATHS.manifest && !file.startsWith(PATHS.searchIndex))
	);
}

function unavailable(reply: Reply): void {
	reply.status(503).set('retry-after', '5').type('txt').send('The site is starting.');
}

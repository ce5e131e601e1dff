import { extname, join } from 'node:path';
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import { route } from '../engine/router.ts';
import { HASHED, type RetiredAssets } from '../publish/retired-assets.ts';
import { encodePath } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { ENCODINGS, FileCache } from './file-cache.ts';
import type { ServedSite } from './served-site.ts';

/** Matches the files that a run may replace while a visitor reads them. */
export const REPLACED = /\.(html|xml|json|txt)$/;

/** Matches the other files that are worth compressing. */
const CODE = /\.(css|js)$/;

const FOREVER = {
	maxAge: '1y',
	immutable: true,
	// An uploaded SVG or XML file may hold a script, which must not run as this site.
	setHeaders: (response: Response, file: string): void => {
		if (/\.(svg|xml)$/.test(file)) {
			response.set('content-security-policy', 'sandbox');
		}
	},
};
const IMMUTABLE = 'public, max-age=31536000, immutable';
const REVALIDATE = 'public, max-age=0, must-revalidate';
const TYPES: Record<string, string> = {
	[PATHS.rss]: 'application/rss+xml',
	[PATHS.atom]: 'application/atom+xml',
	[PATHS.json]: 'application/feed+json',
};

/** Makes the router that serves the folder, the site's redirects and the 404 page. */
export function staticFiles(
	folder: string,
	retired: RetiredAssets,
	site: ServedSite,
	hasSite: () => boolean,
): Router {
	const options = { index: false, redirect: false, dotfiles: 'allow' } as const;
	const cache = new FileCache();
	const plain = express.static(folder, options);
	const hashed = Router().use(
		[folder, retired.path].map((root) => express.static(root, { ...options, ...FOREVER })),
	);

	/**
	 * Sends a text file from one whole read, and tells whether the file exists. express.static measures
	 * and opens a file in two steps, between which a run may replace the file.
	 */
	async function sendWhole(
		response: Response,
		path: string,
		caching = REVALIDATE,
	): Promise<boolean> {
		const accepted = response.req.acceptsEncodings();
		const encoding = ENCODINGS.find((each) => accepted.includes(each));
		const file = await cache.read(join(folder, path), encoding ?? 'identity');

		if (file) {
			response
				.type(TYPES[path.endsWith(PATHS.rss) ? PATHS.rss : path] ?? extname(path))
				.vary('accept-encoding')
				.set({ etag: file.etag, ...(encoding && { 'content-encoding': encoding }) })
				.set('cache-control', response.get('cache-control') ?? caching)
				.send(file.bytes);
		}

		return file !== undefined;
	}

	async function sendError(response: Response, status: number): Promise<void> {
		if (!hasSite()) {
			response.status(503).set('retry-after', '5').type('txt').send('The site is being built.');
		} else if (!(await sendWhole(response.status(status), PATHS.notFound))) {
			response.type('txt').send('Not found.');
		}
	}

	const answer: RequestHandler = async (request, response, next) => {
		const path = pathOf(request);

		// Passes the request on under one spelling of its path, so that no other spelling gets other
		// headers.
		function handOver(file: string, handler: RequestHandler): void {
			request.url = encodePath(file);
			handler(request, response, next);
		}

		const isWhole = !request.get('range');
		const isCode = (file: string): boolean => isWhole && CODE.test(file);

		if (HASHED.test(path) && !site.unremovable.has(path) && !/\/\.|\/\/|\\/.test(path)) {
			return (
				(isCode(path) && (await sendWhole(response, path, IMMUTABLE))) || handOver(path, hashed)
			);
		}

		const { status, file, location } = route(site, path, queryOf(request));

		if (location) {
			// An editor may change the redirect, and the copy of an upload changes its name with its bytes.
			response.set('cache-control', REVALIDATE).redirect(status, location);
		} else if (!file) {
			await sendError(response, status);
		} else if (!(isWhole && REPLACED.test(file)) && !isCode(file)) {
			handOver(file, plain);
		} else if (!(await sendWhole(response.status(file === PATHS.notFound ? 404 : 200), file))) {
			next();
		}
	};

	return Router()
		.get(/.*/, answer)
		.use((_request, response) => sendError(response, 404));
}

/** Gives a request's decoded path. A broken escape throws a `URIError`, which becomes a 400. */
export function pathOf(request: Request): string {
	return decodeURIComponent(request.path).normalize();
}

/** Gives a request's query, without its `?`. */
export function queryOf(request: Request): string {
	return request.url.slice(request.path.length + 1);
}

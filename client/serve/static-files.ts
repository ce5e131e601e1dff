import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import { route } from '../engine/router.ts';
import { encodePath } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import { HASHED, type RetiredAssets } from './retired-assets.ts';
import type { ServedSite } from './served-site.ts';

/** Matches the files that a run may replace while a visitor reads them. */
export const REPLACED = /\.(html|xml|json|txt)$/;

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
	const plain = express.static(folder, options);
	const hashed = Router().use(
		[folder, retired.path].map((root) => express.static(root, { ...options, ...FOREVER })),
	);

	/**
	 * Sends a file from one whole read, and tells whether the file exists. express.static measures
	 * and opens a file in two steps, between which a run may replace the file. A whole read also
	 * gives the same ETag on every replica.
	 */
	async function sendWhole(response: Response, path: string): Promise<boolean> {
		const bytes = await readFile(join(folder, path)).catch(() => undefined);

		if (bytes) {
			response
				.type(TYPES[path.endsWith(PATHS.rss) ? PATHS.rss : path] ?? extname(path))
				.set('cache-control', response.get('cache-control') ?? REVALIDATE)
				.send(bytes);
		}

		return bytes !== undefined;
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

		if (HASHED.test(path) && !/\/\.|\/\/|\\/.test(path)) {
			return handOver(path, hashed);
		}

		const { status, file, location } = route(site, path, queryOf(request));

		if (location) {
			// An editor may change the redirect, and the copy of an upload changes its name with its bytes.
			response.set('cache-control', REVALIDATE).redirect(status, location);
		} else if (!file) {
			await sendError(response, status);
		} else if (!REPLACED.test(file) || request.get('range')) {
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

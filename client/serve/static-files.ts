import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import { fileOf, isFile } from '../engine/files.ts';
import { encodePath } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { PublishingThread } from './publishing-thread.ts';
import { HASHED, type RetiredAssets } from './retired-assets.ts';

/** Matches the files that a run may replace while a visitor reads them. */
const REPLACED = /\.(html|xml|json|txt)$/;

/**
 * Matches the paths that are never served: `_redirects`, dot files such as `.htaccess`, and paths
 * with `..`. So are those with an empty segment, since a browser takes `//name/` for another host.
 */
const HIDDEN = /^\/_redirects$|[/\\]\.(?!well-known\/)|\/\/|\\/i;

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
	[PATHS.atom]: 'application/atom+xml',
	[PATHS.json]: 'application/feed+json',
};

/** Makes the router that serves the folder, the site's redirects and the 404 page. */
export function staticFiles(
	folder: string,
	retired: RetiredAssets,
	publishing: PublishingThread,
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
				.type(TYPES[path] ?? extname(path))
				.set('cache-control', REVALIDATE)
				.send(bytes);
		}

		return bytes !== undefined;
	}

	const files: RequestHandler = async (request, response, next) => {
		const path = fileOf(pathOf(request));

		// Passes the request on under one spelling of its path, so that no other spelling gets other
		// headers.
		function handOver(handler: RequestHandler): void {
			request.url = encodePath(path);
			handler(request, response, next);
		}

		if (HIDDEN.test(path)) {
			next();
		} else if (HASHED.test(path)) {
			handOver(hashed);
		} else if (!isFile(join(folder, path))) {
			next();
		} else if (!REPLACED.test(path) || request.get('range')) {
			handOver(plain);
		} else if (!(await sendWhole(response.status(path === PATHS.notFound ? 404 : 200), path))) {
			next();
		}
	};

	const redirects: RequestHandler = (request, response, next) => {
		const path = pathOf(request);
		const query = request.url.slice(request.path.length);
		const rule = publishing.redirects.find(({ from }) => [path, `${path}/`].includes(from));

		if (!HIDDEN.test(path) && isFile(join(folder, path, 'index.html'))) {
			response.redirect(301, `${request.baseUrl}${request.path}/${query}`);
		} else if (rule) {
			response.redirect(rule.status, /[?#]/.test(rule.to) ? rule.to : rule.to + query);
		} else {
			next();
		}
	};

	const notFound: RequestHandler = async (_request, response) => {
		if (!publishing.state.hasSite) {
			response.status(503).set('retry-after', '5').type('txt').send('The site is being built.');
		} else if (!(await sendWhole(response.status(404), PATHS.notFound))) {
			response.type('txt').send('Not found.');
		}
	};

	return Router().get(/.*/, files, redirects).use(notFound);
}

/** Gives a request's decoded path. A broken escape throws a `URIError`, which becomes a 400. */
function pathOf(request: Request): string {
	return decodeURIComponent(request.path).normalize();
}

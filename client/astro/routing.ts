import { existsSync, readdirSync } from 'node:fs';
import type { AstroConfig, InjectedRoute, IntegrationResolvedRoute } from 'astro';
import { PATHS } from '../urls/paths.ts';

/** The files of the routes that Chisel renders on demand. */
export const ROUTE_FILES = { view: 'on-demand/page.astro', stored: 'on-demand/stored.js' };

/** Gives the URL of a file in `routes/`. */
export function routeFile(name: string): URL {
	return new URL(`routes/${name}`, import.meta.url);
}

/**
 * Lists the routes that Chisel injects for views. A build prerenders the pages; `astro dev` and
 * `chisel serve` render them on demand.
 */
export function routesFor(config: AstroConfig, onDemand: boolean): InjectedRoute[] {
	if (onDemand) {
		return [{ pattern: '/[...path]', entrypoint: routeFile(ROUTE_FILES.view), prerender: false }];
	}

	const page = { entrypoint: routeFile('static/page.astro'), prerender: true };
	const previews = [
		{
			pattern: PATHS.preview.slice(0, -1),
			entrypoint: routeFile('preview.astro'),
			prerender: false,
		},
		{ pattern: PATHS.previewApi, entrypoint: routeFile('preview-redirect.js'), prerender: false },
	];

	return [
		{ ...page, pattern: '/[...path]' },
		...(hasOwn404(config) ? [] : [{ ...page, pattern: '/404' }]),
		...(config.adapter ? previews : []),
	];
}

/** Gives the route through which `chisel serve` passes a stored file to the project's middleware. */
export function storedRoute(): InjectedRoute {
	return {
		pattern: `${PATHS.assets}stored`,
		entrypoint: routeFile(ROUTE_FILES.stored),
		prerender: false,
	};
}

/** Tells whether a route's file is one of Chisel's. */
export function isChiselRoute(file: string): boolean {
	return /\/astro\/routes\/(static\/|on-demand\/|preview)/.test(file);
}

/**
 * Tells whether a route comes from the project or another integration, rather than from Chisel or
 * Astro.
 */
export function isProjectRoute({ origin, entrypoint }: IntegrationResolvedRoute): boolean {
	return origin !== 'internal' && !isChiselRoute(entrypoint);
}

/** Tells whether a route needs a server. */
export function isOnDemand({ type, isPrerendered }: IntegrationResolvedRoute): boolean {
	return type !== 'redirect' && !isPrerendered;
}

function hasOwn404(config: AstroConfig): boolean {
	const pages = new URL('pages/', config.srcDir);

	return existsSync(pages) && readdirSync(pages).some((name) => name.startsWith('404.'));
}

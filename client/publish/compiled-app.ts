import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RouteData } from 'astro';
import { BUNDLE } from '../astro/bundle-parts.ts';
import { ASTRO_MODULES } from '../astro/internals.ts';
import type * as ServerEntry from '../astro/routes/server-entry.ts';
import { isChiselRoute, ROUTE_FILES } from '../astro/routing.ts';

/**
 * Starts a served file whose page the middleware did not let through when it was published. A visitor
 * whom the middleware does let through gets that page rendered on demand.
 */
export const GUARDED = '<!--chisel:guarded-->';

/** A bundle's server code, with its routes sorted by kind. */
export type CompiledApp = typeof ServerEntry & {
	viewRoute: RouteData | undefined;
	storedRoute: RouteData | undefined;
	/** The routes of the project and of Astro, in the order in which they are tried. */
	routes: RouteData[];
	liveRoutes: RouteData[];
};

/** Loads a bundle's server code into this thread. */
export async function loadApp(folder: string, livePages: string[]): Promise<CompiledApp> {
	const entry = (await import(
		pathToFileURL(join(folder, BUNDLE.entry)).href
	)) as typeof ServerEntry;
	const { routes } = entry.app.manifestData;
	const liveRoutes = routes.filter(({ component }) => livePages.includes(component));

	const isDefault404 = ({ component }: RouteData): boolean =>
		component === ASTRO_MODULES.default404;

	// The live routes were called on-demand only to get them into the bundle. For a 404 page that is
	// prerendered, Astro takes the site's file in place of its own page.
	[...liveRoutes, ...routes.filter(isDefault404)].forEach((route) => (route.prerender = true));

	return {
		...entry,
		viewRoute: routes.find(({ component }) => component.endsWith(ROUTE_FILES.view)),
		storedRoute: routes.find(({ component }) => component.endsWith(ROUTE_FILES.stored)),
		routes: routes.filter((route) => !isChiselRoute(route.component) && !isDefault404(route)),
		liveRoutes,
	};
}

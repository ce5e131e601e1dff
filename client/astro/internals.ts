// Holds all that Chisel uses of Astro's unexported parts, and the versions of Astro that it fits.
//
// Only the compile for `chisel serve` and `chisel build` depends on these parts. Astro has changed
// them even in a patch release, so a version joins the list only once the tests have passed on it.

import type { RouteData, SSRManifest } from 'astro';
// These types are Astro's own, so the type check notices when a signature changes.
import type * as Common from '../../node_modules/astro/dist/core/build/common.js';
import type * as RouteCache from '../../node_modules/astro/dist/core/render/route-cache.js';
import type * as Redirects from '../../node_modules/astro/dist/core/routing/3xx.js';
import type * as Params from '../../node_modules/astro/dist/core/routing/params.js';

/** The version of Astro that a new site gets. */
export const NEWEST_FITTING_ASTRO = '7.5.1';

/** Every version of Astro that this module is known to fit. */
export const FITTING_ASTROS = ['7.5.0', NEWEST_FITTING_ASTRO];

/** The IDs that Astro gives to some of its own modules. */
export const ASTRO_MODULES = {
	content: '\0astro:content',
	middleware: '\0virtual:astro:middleware',
	default404: 'astro-default-404.astro',
};

/** The unexported functions with which Astro prerenders a page, by their files in `astro/dist/`. */
export const ASTRO_FUNCTIONS = {
	'core/build/common.js': ['getOutFile', 'getOutFolder', 'getUrlForPath'],
	'core/render/route-cache.js': ['callGetStaticPaths', 'getRouteCache'],
	'core/routing/3xx.js': ['redirectTemplate'],
	'core/routing/params.js': ['stringifyParams'],
} as const;

/** Those functions, as the module `virtual:chisel/astro-functions` gives them. */
export type AstroFunctions = Pick<
	typeof Common & typeof RouteCache & typeof Redirects & typeof Params,
	(typeof ASTRO_FUNCTIONS)[keyof typeof ASTRO_FUNCTIONS][number]
>;

/** One page of a prerendered route. */
export interface StaticPath {
	/** What the page finds in `Astro.url` during a build. */
	url: URL;
	/** The file that a build writes, as a path on the site. */
	file: string;
	props: unknown;
}

/** Does for a running app what Astro's build does for prerendered routes. */
export interface Prerenderer {
	/** Makes Astro call a route's `getStaticPaths()` again. */
	forgetStaticPaths: (route: RouteData) => void;
	/** Lists the pages of a route as they are now. Astro keeps their props for rendering. */
	staticPathsOf: (route: RouteData, origin: string) => Promise<StaticPath[]>;
	/** Writes the page with which a build stands in for a redirect. */
	redirectPage: (from: URL, location: string, status: number) => string;
}

/** Makes an app's prerenderer. The functions must come from the app's bundle, which has its route cache. */
export function prerenderer(astro: AstroFunctions, manifest: SSRManifest): Prerenderer {
	const { base, buildFormat, compressHTML, site, trailingSlash } = manifest;

	function forgetStaticPaths(route: RouteData): void {
		const cached: { staticPaths?: unknown } | undefined = astro.getRouteCache(manifest).get(route);

		delete cached?.staticPaths;
	}

	function placeOf(route: RouteData, origin: string, pathname: string): Omit<StaticPath, 'props'> {
		const { type, isIndex } = route;
		const encoded = encodeURI(pathname);
		const outRoot = new URL('file:///');
		const folder = astro.getOutFolder({
			outRoot,
			buildFormat,
			pathname: encoded,
			routeData: route,
		});

		return {
			url: astro.getUrlForPath(pathname, base, origin, buildFormat, trailingSlash, type, isIndex),
			file: decodeURIComponent(astro.getOutFile(buildFormat, folder, encoded, route).pathname),
		};
	}

	async function staticPathsOf(route: RouteData, origin: string): Promise<StaticPath[]> {
		if (route.pathname) {
			return [{ ...placeOf(route, origin, route.pathname), props: undefined }];
		}

		const mod = await (await manifest.pageMap?.get(route.component)?.())?.page();

		forgetStaticPaths(route);

		const paths = await astro.callGetStaticPaths({
			mod,
			route,
			routeCache: astro.getRouteCache(manifest),
			ssr: true,
			base,
			trailingSlash,
		});

		return paths.map(({ params, props }) => ({
			...placeOf(route, origin, astro.stringifyParams(params, route, trailingSlash)),
			props,
		}));
	}

	function redirectPage(from: URL, location: string, status: number): string {
		const html = astro.redirectTemplate({
			status,
			absoluteLocation: site ? new URL(location, site) : location,
			relativeLocation: location,
			from: from.pathname,
		});

		return compressHTML ? html.replaceAll('\n', '') : html;
	}

	return { forgetStaticPaths, staticPathsOf, redirectPage };
}

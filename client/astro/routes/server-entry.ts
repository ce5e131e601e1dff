// The entry of the bundle that `chisel serve` renders from. Whatever needs the bundle's own copy of
// Astro is here.
import type { ImageTransform, RouteData } from 'astro';
import { createApp } from 'astro/app/entrypoint';
import * as internals from 'virtual:chisel/astro-internals';

export { collectPrerenderMetadata, installRenderScope } from 'astro/app';

/** One page of a prerendered route. */
export interface StaticPath {
	/** What the page finds in `Astro.url` during a build. */
	url: URL;
	/** The file that a build writes, as a path on the site. */
	file: string;
	props: unknown;
}

/** The Astro app with which `chisel serve` renders pages. */
export const app: ReturnType<typeof createApp> = createApp({ streaming: false });

/** Makes Astro call a route's `getStaticPaths()` again. */
export function forgetStaticPaths(route: RouteData): void {
	delete internals.getRouteCache(app.manifest).get(route)?.staticPaths;
}

/** Lists the pages of a prerendered route as they are now. Astro keeps their props for rendering. */
export async function staticPathsOf(route: RouteData, origin: string): Promise<StaticPath[]> {
	const { base, buildFormat, trailingSlash, pageMap } = app.manifest;

	function staticPath(pathname: string, props?: unknown): StaticPath {
		const encoded = encodeURI(pathname);
		const folder = internals.getOutFolder({
			outRoot: new URL('file:///'),
			buildFormat,
			pathname: encoded,
			routeData: route,
		});

		return {
			url: internals.getUrlForPath(
				pathname,
				base,
				origin,
				buildFormat,
				trailingSlash,
				route.type,
				route.isIndex,
			),
			file: decodeURIComponent(internals.getOutFile(buildFormat, folder, encoded, route).pathname),
			props,
		};
	}

	if (route.pathname) {
		return [staticPath(route.pathname)];
	}

	const mod = await (await pageMap?.get(route.component)?.())?.page();
	const routeCache = internals.getRouteCache(app.manifest);

	forgetStaticPaths(route);

	const paths = await internals.callGetStaticPaths({
		mod,
		route,
		routeCache,
		ssr: true,
		base,
		trailingSlash,
	});

	return paths.map(({ params, props }) =>
		staticPath(internals.stringifyParams(params, route, trailingSlash), props),
	);
}

/** Writes the page with which a build stands in for a redirect. */
export function redirectPage(from: URL, location: string, status: number): string {
	const html = internals.redirectTemplate({
		status,
		absoluteLocation: app.manifest.site ? new URL(location, app.manifest.site) : location,
		relativeLocation: location,
		from: from.pathname,
	});

	return app.manifest.compressHTML ? html.replaceAll('\n', '') : html;
}

/** Makes one size of an image with the project's image service. */
export async function transformImage(
	original: Uint8Array,
	transform: ImageTransform,
): Promise<Uint8Array> {
	const { getConfiguredImageService, imageConfig } = await import('astro:assets');
	const { src } = transform;
	const options = { ...transform, src: typeof src === 'string' ? src : src.src };

	return (
		await (await getConfiguredImageService()).transform(original, options, imageConfig, console)
	).data;
}

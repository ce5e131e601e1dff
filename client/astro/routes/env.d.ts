declare module 'virtual:chisel/view' {
	const View: (props: { page: import('../../plan/page.ts').Page }) => unknown;
	export default View;
}

declare module 'virtual:chisel/fields' {
	const schemas: import('../../prepare/fields.ts').FieldSchemas;
	export default schemas;
}

declare module 'virtual:chisel/preview-data' {
	const data: import('../../engine/preview.ts').PreviewData;
	export default data;
}

declare module 'virtual:chisel/catalog' {
	const catalog: import('../../plan/catalog/catalog.ts').Catalog;
	export default catalog;
}

declare module 'virtual:chisel/astro-internals' {
	import type { AstroConfig, GetStaticPathsItem, RouteData, SSRManifest } from 'astro';

	type Format = AstroConfig['build']['format'];
	type Slash = AstroConfig['trailingSlash'];
	interface RouteCache {
		get(route: RouteData): { staticPaths?: unknown } | undefined;
	}

	export function getOutFolder(options: {
		outRoot: URL;
		buildFormat: Format;
		pathname: string;
		routeData: RouteData;
	}): URL;
	export function getOutFile(format: Format, folder: URL, pathname: string, route: RouteData): URL;
	export function getUrlForPath(
		pathname: string,
		base: string,
		origin: string,
		format: Format,
		trailingSlash: Slash,
		type: RouteData['type'],
		isIndex: boolean,
	): URL;
	export function getRouteCache(manifest: SSRManifest): RouteCache;
	export function callGetStaticPaths(options: {
		mod: unknown;
		route: RouteData;
		routeCache: RouteCache;
		ssr: boolean;
		base: string;
		trailingSlash: Slash;
	}): Promise<GetStaticPathsItem[]>;
	export function stringifyParams(
		params: GetStaticPathsItem['params'],
		route: RouteData,
		trailingSlash: Slash,
	): string;
	export function redirectTemplate(options: {
		status: number;
		absoluteLocation: string | URL;
		relativeLocation: string;
		from: string;
	}): string;
}

declare module 'astro:assets' {
	export const imageConfig: Parameters<import('astro').LocalImageService['transform']>[2];
	export function getConfiguredImageService(): Promise<import('astro').LocalImageService>;
}

declare namespace App {
	interface Locals {
		chisel?: { page: import('../../plan/page.ts').Page; status: number };
		/** Gives the reply that `chisel serve` would send if there were no middleware. */
		chiselStored?: () => Response;
	}
}

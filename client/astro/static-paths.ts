import type { Page } from '../plan/page.ts';
import { PATHS } from '../urls/paths.ts';
import { bridge, type PlannedPage } from './bridge.ts';

/**
 * Astro takes these two for error pages, but under `/%post_id%/` they are posts. They are built at
 * a stand-in, and moved home afterwards.
 */
export const TEMPORARY_PATHS: Record<string, string> = {
	'/404/': '/_post-404/',
	'/500/': '/_post-500/',
};

interface StaticPath {
	params: { path: string | undefined };
	props: { route: PlannedPage };
}

/** The plan, as `getStaticPaths` wants it. A route makes its page on demand, which keeps bodies out of props. */
export async function getPaths(): Promise<StaticPath[]> {
	return (await bridge().pages())
		.filter((route) => route.path !== PATHS.notFound)
		.map((route) => ({
			params: { path: (TEMPORARY_PATHS[route.path] ?? route.path).slice(1, -1) || undefined },
			props: { route },
		}));
}

/** Astro gives no props to `/404`, which is a route of its own. */
export async function getPage(props: { route?: PlannedPage }): Promise<Page> {
	const route = props.route ?? (await bridge().pages()).find(({ path }) => path === PATHS.notFound);

	if (!route) {
		throw new Error('The plan has no 404 page.');
	}

	return route.page();
}

import type { Page } from '../plan/page.ts';
import { PATHS } from '../urls/paths.ts';
import { bridge, type PlannedPage } from './bridge.ts';

/**
 * The paths at which `/404/` and `/500/` are built before they are moved into place. Astro takes
 * those two for error pages, but with `/%post_id%/` permalinks they are posts.
 */
export const TEMPORARY_PATHS: Record<string, string> = {
	'/404/': '/_post-404/',
	'/500/': '/_post-500/',
};

interface StaticPath {
	params: { path: string | undefined };
	props: { route: PlannedPage };
}

/**
 * Lists the plan's pages for `getStaticPaths`. The props hold a route rather than its page, so that
 * a post's body is in memory only while the post renders.
 */
export async function getPaths(): Promise<StaticPath[]> {
	return (await bridge().pages())
		.filter((route) => route.path !== PATHS.notFound)
		.map((route) => ({
			params: { path: (TEMPORARY_PATHS[route.path] ?? route.path).slice(1, -1) || undefined },
			props: { route },
		}));
}

/**
 * Gives the page to render. Astro passes no props to its `/404` route, so no route means the 404
 * page.
 */
export async function getPage(props: { route?: PlannedPage }): Promise<Page> {
	const route = props.route ?? (await bridge().pages()).find(({ path }) => path === PATHS.notFound);

	if (!route) {
		throw new Error('The plan has no 404 page.');
	}

	return route.page();
}

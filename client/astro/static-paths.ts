import type { Page } from '../plan/page.ts';
import { PATHS } from '../urls/paths.ts';
import { paramOf } from './astro-paths.ts';
import { bridge, type PlannedPage } from './bridge.ts';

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
			params: { path: paramOf(route.path) },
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

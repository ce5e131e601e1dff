import type { PreparedSite } from '../prepare/content.ts';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { ResolvedRedirect } from './configured-redirects.ts';
import type { ItemRedirect } from './elsewhere.ts';
import { byCodeUnit } from './locale.ts';
import type { Redirect } from './route.ts';

const OLD_FEEDS = ['feed/', 'feed/atom/', 'feed/rdf/', 'feed/rss/', 'feed/rss2/'];
const OLD_SITEMAPS = ['/wp-sitemap.xml', '/sitemap_index.xml'];

/**
 * Lists the redirects from WordPress's feed and sitemap paths, and from the former paths of items.
 */
export function wordpressRedirects(
	site: PreparedSite,
	indexPath: string,
	address: SiteAddress,
): ResolvedRedirect[] {
	const feeds = [...OLD_FEEDS.map((feed) => `/${feed}`), `${indexPath}feed/`];

	return [
		...site.redirects,
		...feeds.map((from) => ({ from, to: PATHS.atom })),
		...OLD_SITEMAPS.map((from) => ({ from, to: PATHS.sitemap })),
	].map(({ from, to }) => ({ from, to: hrefOf(to, address), toPath: to }));
}

/**
 * Merges the `redirects` option with WordPress's redirects; the option wins. A redirect from a live
 * path is dropped, because some hosts would prefer the redirect to the page. So is a redirect of
 * WordPress's that leads to no page, unless it is an item's, which then leads to WordPress.
 */
export function mergeRedirects(
	configured: ResolvedRedirect[],
	items: ItemRedirect[],
	wordpress: ResolvedRedirect[],
	isLive: (path: string) => boolean,
): Redirect[] {
	const redirected = new Set([...configured, ...items].map(({ from }) => from));
	const isAnswered = (path: string | null): boolean =>
		path !== null && (isLive(path) || redirected.has(path));
	const ofItems = items.map((item) =>
		item.toPath === null || isAnswered(item.toPath) ? item : { ...item, to: item.url },
	);
	const usable = wordpress.filter(
		({ toPath }) =>
			toPath !== null && (isLive(toPath) || items.some(({ from }) => from === toPath)),
	);
	const redirects = new Map<string, ResolvedRedirect>();

	for (const redirect of [...configured, ...ofItems, ...usable]) {
		if (!isLive(redirect.from) && !redirects.has(redirect.from)) {
			redirects.set(redirect.from, redirect);
		}
	}

	return [...redirects.values()]
		.sort((a, b) => byCodeUnit(a.from, b.from))
		.map(({ from, to, status = 301 }) => ({ from, to, status }));
}

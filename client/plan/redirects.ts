import type { PreparedSite } from '../prepare/content.ts';
import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { ResolvedRedirect } from './configured-redirects.ts';
import { byCodeUnit } from './locale.ts';
import type { Redirect } from './route.ts';

const OLD_FEEDS = ['feed/', 'feed/atom/', 'feed/rdf/', 'feed/rss/', 'feed/rss2/'];
const OLD_SITEMAPS = ['/wp-sitemap.xml', '/sitemap_index.xml'];

/** The addresses that WordPress used to answer, and the former paths of items. */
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
 * The config's list wins. Some hosts prefer a redirect to a file, so none starts at a live path,
 * and none of WordPress's ends at a dead one.
 */
export function mergeRedirects(
	configured: ResolvedRedirect[],
	wordpress: ResolvedRedirect[],
	isLive: (path: string) => boolean,
): Redirect[] {
	const usable = wordpress.filter(({ toPath }) => toPath !== null && isLive(toPath));
	const redirects = new Map<string, ResolvedRedirect>();

	for (const redirect of [...configured, ...usable]) {
		if (!isLive(redirect.from) && !redirects.has(redirect.from)) {
			redirects.set(redirect.from, redirect);
		}
	}

	return [...redirects.values()]
		.sort((a, b) => byCodeUnit(a.from, b.from))
		.map(({ from, to }) => ({ from, to, status: 301 }));
}

import type { PlanOptions } from './route.ts';

export type Address = Pick<PlanOptions, 'origin' | 'base'>;

/** The paths that every site has. */
export const PATHS = {
	home: '/',
	blog: '/blog/',
	search: '/search/',
	notFound: '/404.html',
	sitemap: '/sitemap.xml',
	robots: '/robots.txt',
	atom: '/feed.xml',
	json: '/feed.json',
	redirects: '/_redirects',
	htaccess: '/.htaccess',
} as const;

/** Most paths need no encoding, and a large site has many thousands. */
const PLAIN = /^[\w/.-]*$/;

/** Turns a decoded path into what a link holds. */
export function hrefOf(path: string, { base }: Pick<Address, 'base'>): string {
	return base + (PLAIN.test(path) ? path : encodeURI(path).replace(/[?#]/g, encodeURIComponent));
}

export function urlOf(path: string, address: Address): string {
	return address.origin + hrefOf(path, address);
}

/** Gives a prepared link its host, if it is one of the site's own. */
export function absolute(href: string, { origin }: Address): string {
	if (href.startsWith('//')) {
		return new URL(origin).protocol + href;
	}

	return href.startsWith('/') ? origin + href : href;
}

/** One spelling for a path that a person typed: a folder ends in a slash, and a file does not. */
export function withSlash(path: string): string {
	return /(?:\/|\.[^/]+)$/.test(path) ? path : `${path}/`;
}

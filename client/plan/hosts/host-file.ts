import type { SiteAddress } from '../../urls/encoding.ts';
import { asRegExp } from '../redirects/pattern.ts';
import type { Redirect } from '../redirects/redirect.ts';

/** What a host's file is written from. */
export interface HostInput extends SiteAddress {
	redirects: readonly Redirect[];
	/** The path of every page and file of the site. */
	paths: readonly string[];
}

/** A host's file of redirects, with those that the host cannot do or has no room for. */
export interface HostFile {
	text: string;
	leftOut: Redirect[];
}

/** The first line of a file that can hold comments. */
export const NOTICE =
	'# Written by Chisel on every build. Add to the "redirects" option instead of editing.';

/**
 * The endings that WordPress answers below any page, for hosts that take patterns. Each is optional,
 * so that no warning counts it.
 */
export const ENDINGS: Redirect[] = [
	['^(/.+)/(?:comment-page-\\d+|embed|trackback|amp|page/1)/?$', '$1/'],
	['^((?:/[^/]+)*/\\d{4}/\\d\\d)/\\d\\d(?:/page/\\d+)?/?$', '$1/'],
	['^(/.+)/\\d{1,3}/?$', '$1/'],
	['^(/.+\\.html)/$', '$1'],
	['^/index\\.php(/.*)$', '$1'],
].map(([from = '', to = '']) => ({ from, to, status: 301, regex: true, matchSlash: true }));

/**
 * Rewrites a pattern to match a whole path, for a host that replaces all of the address. Gives
 * `undefined` for a pattern that needs the query, or that the host's engine might refuse.
 */
export function wholePattern(
	{ from, to, matchSlash }: Redirect,
	base: string,
): { source: string; target: string } | undefined {
	const groups = (asRegExp(`${from}|`)?.exec('')?.length ?? Infinity) - 1;

	if (groups > 7 || /\\[?1-9A-CE-RT-VX-Zaeghkopz]|\[\?\]|\(\?<\w/.test(from) || to.includes('$0')) {
		return undefined;
	}

	// Hosts put the site's `base` before the path, so an anchor becomes a look behind.
	const isAnchored = from.startsWith('^') && !/\|\^/.test(from);
	const body = from.replace(/^\^/, '').replace(/(?<!\\)\$$/, matchSlash ? '$$' : '/?$$');
	const target = to.replace(/\$(\d)/g, (_, group: string) => `$${+group + 1}`);
	const start = /^https?:/i.test(to) ? '' : `${base}$1`;

	if (/(?<![[\\])\^/.test(body)) {
		return undefined;
	}

	return {
		source: `^${base}(${isAnchored ? '' : '.*?'})(?:${body})(.*)$`,
		target: to && `${start}${target}$${groups + 2}`,
	};
}

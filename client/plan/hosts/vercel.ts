// Writes `config.json` of Vercel's Build Output API. Vercel reads `vercel.json` before the build, so
// that file cannot hold redirects that come from WordPress.

import { encodePath, hrefOf } from '../../urls/encoding.ts';
import { pageFile, PATHS, withoutSlash } from '../../urls/paths.ts';
import { isRedirect, type Redirect } from '../redirects/redirect.ts';
import { ENDINGS, type HostFile, type HostInput, wholePattern } from './host-file.ts';

/** Vercel takes 2,048 routes. Some are left for Chisel's fixed routes, and for `vercel.json`. */
const MOST_ROUTES = 2000;
const LONGEST_STRING = 4096;

type Route = Record<string, unknown>;

/** Writes the file. `pages` are the paths of the site's pages. */
export function vercelConfig(input: HostInput, pages: readonly string[]): HostFile {
	const beforeFiles: Route[] = [];
	const afterFiles: Route[] = [];
	const leftOut = input.redirects.slice(MOST_ROUTES);

	for (const redirect of [...input.redirects.slice(0, MOST_ROUTES), ...ENDINGS]) {
		const route = routeOf(redirect, input);

		if (route) {
			(redirect.query ? beforeFiles : afterFiles).push(route);
		} else {
			leftOut.push(redirect);
		}
	}

	const config = {
		version: 3,
		routes: [
			{
				src: `^${input.base}(?:${PATHS.assets}|${PATHS.astroAssets}).+$`,
				headers: { 'cache-control': 'public, max-age=31536000, immutable' },
				continue: true,
			},
			...beforeFiles,
			{ handle: 'filesystem' },
			...afterFiles,
			{ src: '^/.*$', dest: hrefOf(PATHS.notFound, input), status: 404 },
		],
		// Vercel serves `about.html` at `/about` only when it is told to.
		overrides: Object.fromEntries(
			pages
				.filter((path) => pageFile(path) === `${path}.html`)
				.map((path) => [
					pageFile(path).slice(1),
					{ path: path.slice(1), contentType: 'text/html; charset=utf-8' },
				]),
		),
	};

	return { text: `${JSON.stringify(config, null, '\t')}\n`, leftOut };
}

function routeOf(redirect: Redirect, input: HostInput): Route | undefined {
	const { from, to, status, query, regex } = redirect;
	const path = (input.base + encodePath(withoutSlash(from))).replace(/[.*+$()]/g, '\\$&');
	const whole = regex ? wholePattern(redirect, input.base) : { source: `^${path}/?$`, target: to };

	// Vercel matches the path as it was sent, in any case.
	const src = whole?.source.replace(/[^!-~]+/g, encodeURIComponent) ?? '';
	const has = Array.from(new URLSearchParams(query), ([key, value]) => ({
		type: 'query',
		key,
		value: value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
	}));

	if (!whole || Math.max(src.length, whole.target.length) > LONGEST_STRING) {
		return undefined;
	}

	return {
		src,
		...(has.length > 0 && { has }),
		...(isRedirect(status)
			? { status, headers: { Location: whole.target } }
			: { status: status === 200 ? 404 : status, dest: hrefOf(PATHS.notFound, input) }),
	};
}

// Astro writes all pages in one format, while WordPress may spell each in its own way. So a page is
// built where Astro puts it, and then moved to its file.

import { asFolder, type TrailingSlash, withoutSlash } from '../urls/paths.ts';

/** Astro takes `/404/` and `/500/` for error pages, but with `/%post_id%/` permalinks they are posts. */
const ERROR_PAGE = /^\/(404|500)\/?$/;

/** Gives Astro's `build.format`. A page with no closing slash needs a file that is not in a folder. */
export function buildFormat(trailingSlash: TrailingSlash | undefined): 'file' | 'directory' {
	return trailingSlash === 'never' ? 'file' : 'directory';
}

/** Gives the value of the `[...path]` parameter under which Astro builds a page. */
export function paramOf(path: string): string | undefined {
	return withoutSlash(path.replace(ERROR_PAGE, '/_post-$1')).slice(1) || undefined;
}

/** Gives the file to which Astro writes a page. */
export function builtFile(path: string, trailingSlash: TrailingSlash | undefined): string {
	const param = paramOf(path);

	if (param === undefined) {
		return '/index.html';
	}

	return buildFormat(trailingSlash) === 'file' ? `/${param}.html` : `/${param}/index.html`;
}

/** Gives the path that a view finds in `Astro.url` during a build, for `chisel serve` to give too. */
export function builtUrlPath(path: string, trailingSlash: TrailingSlash | undefined): string {
	if (path === '/404.html') {
		return path;
	}

	return buildFormat(trailingSlash) === 'file'
		? `${withoutSlash(path.replace(/^\/$/, '/index'))}.html`
		: asFolder(path);
}

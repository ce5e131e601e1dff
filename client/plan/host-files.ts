import { hrefOf, type SiteAddress } from '../urls/encoding.ts';
import { PATHS } from '../urls/paths.ts';
import type { Redirect } from './route.ts';

const NOTICE =
	'# Written by Chisel on every build. Add to the "redirects" option instead of editing.';

function withoutSlash(path: string): string {
	return path.replace(/\/$/, '');
}

/**
 * Writes the `_redirects` file of Netlify and Cloudflare. Cloudflare tells `/old` from `/old/`, so
 * both are listed.
 */
export function redirectsFile(redirects: Redirect[], address: SiteAddress): string {
	const lines = redirects.flatMap(({ from, to, status }) => {
		// Encode `*` and `:`, which the hosts would read as a pattern.
		const fromHref = hrefOf(from, address).replaceAll('*', '%2A').replaceAll(':', '%3A');

		return [...new Set([fromHref, withoutSlash(fromHref) || '/'])].map(
			(path) => `${path} ${to} ${status}`,
		);
	});

	return [NOTICE, ...lines, ''].join('\n');
}

/**
 * Makes an Apache pattern that matches a text literally. Apache matches the bytes of the decoded
 * path, and a byte in hex has no special meaning.
 */
function literalPattern(text: string): string {
	return text.replace(/[^\w/-]/gu, (character) =>
		[...new TextEncoder().encode(character)]
			.map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`)
			.join(''),
	);
}

/**
 * Writes Apache's `.htaccess`. The rules use `RewriteRule` with `NE`, because `RedirectMatch` would
 * encode the target a second time.
 */
export function htaccess(redirects: Redirect[], address: SiteAddress): string {
	const rules = redirects.map(({ from, to, status }) => {
		const pattern = literalPattern(withoutSlash(from).slice(1));
		const target = to.replace(/[%$\\{]/g, '\\$&');

		return `\tRewriteRule ^${pattern}/?$ ${target} [R=${status},NE,L]`;
	});

	return [
		NOTICE,
		`ErrorDocument 404 ${hrefOf(PATHS.notFound, address)}`,
		'<IfModule mod_rewrite.c>',
		'\tRewriteEngine On',
		...rules,
		'</IfModule>',
		'',
	].join('\n');
}

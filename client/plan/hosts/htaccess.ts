// Writes Apache's `.htaccess`. The rules use `RewriteRule` with `NE`, because `RedirectMatch` would
// encode the target a second time.

import { hrefOf, unescapePath } from '../../urls/encoding.ts';
import { PATHS, withoutSlash } from '../../urls/paths.ts';
import { isRedirect, type Redirect } from '../redirects/redirect.ts';
import { ENDINGS, type HostFile, type HostInput, NOTICE, wholePattern } from './host-file.ts';

/** Apache reads the whole file for every request, so a longer one would slow each page down. */
const MOST_RULES = 5000;

/** Ends the rules for a request that a file answers, and serves `/about` from `about.html`. */
const filesFirst = (base: string): string[] => [
	'RewriteCond %{REQUEST_FILENAME} -f',
	`RewriteRule ^(.+\\.html)/$ ${base}/$1 [R=301,L]`,
	'RewriteCond %{REQUEST_FILENAME} -f [OR]',
	'RewriteCond %{REQUEST_FILENAME}/index.html -f',
	'RewriteRule ^ - [L]',
	'RewriteCond %{REQUEST_FILENAME} ^(.+?)/?$',
	'RewriteCond %1.html -f',
	'RewriteRule ^(.+?)/?$ $1.html [END]',
];

/** Writes the file, after the project's own rules. */
export function htaccess(input: HostInput, own = ''): HostFile {
	const plain: string[] = [];
	const patterns: string[] = [];
	const leftOut = input.redirects.slice(MOST_RULES);

	for (const redirect of [...input.redirects.slice(0, MOST_RULES), ...ENDINGS]) {
		const lines = redirect.regex ? patternRule(redirect, input.base) : plainRule(redirect);

		if (lines) {
			(redirect.regex ? patterns : plain).push(...lines);
		} else {
			leftOut.push(redirect);
		}
	}

	const text = [
		...(own ? [own] : []),
		NOTICE,
		`ErrorDocument 404 ${hrefOf(PATHS.notFound, input)}`,
		`ErrorDocument 410 ${hrefOf(PATHS.notFound, input)}`,
		'<IfModule mod_rewrite.c>',
		...['RewriteEngine On', ...plain, ...filesFirst(input.base), ...patterns].map(
			(line) => `\t${line}`,
		),
		'</IfModule>',
		'',
	].join('\n');

	return { text, leftOut };
}

function plainRule(redirect: Redirect): string[] | undefined {
	const { from, to, query, matchSlash, dropsQuery } = redirect;
	const path = matchSlash ? literal(from.slice(1)) : `${literal(withoutSlash(from).slice(1))}/?`;
	const action = actionOf(redirect, escapeTarget(to), [
		'NE',
		...(query || dropsQuery ? ['QSD'] : []),
	]);
	const flags = redirect.ignoresCase ? ' [NC]' : '';
	const conditions = (query?.split('&') ?? []).map(
		(pair) => `RewriteCond %{QUERY_STRING} (?:^|&)${literal(pair)}(?:&|$)${flags}`,
	);

	return action ? [...conditions, `RewriteRule ^${path}$ ${action}`] : undefined;
}

function patternRule(redirect: Redirect, base: string): string[] | undefined {
	const whole = wholePattern(redirect, base);

	// Apache has decoded the path, and encodes the whole target again.
	const target = escapeTarget(unescapePath(whole?.target ?? '')).replace(/\\\$(\d)/g, '%$1');
	const action = whole && actionOf(redirect, target, []);

	if (!whole || !action || /[\s"#]/.test(target)) {
		return undefined;
	}

	const source = whole.source.replace(/\\?([^!#-~])/gu, (_, character: string) =>
		literal(character),
	);

	return [
		`RewriteCond %{REQUEST_URI} ${source}${redirect.ignoresCase ? ' [NC]' : ''}`,
		`RewriteRule ^ ${action}`,
	];
}

/** Gives a rule's target and flags, or `undefined` for a status that Apache would refuse to read. */
function actionOf(
	{ status, ignoresCase, regex }: Redirect,
	target: string,
	flags: string[],
): string | undefined {
	const last = ignoresCase && !regex ? 'NC,L' : 'L';

	if (isRedirect(status)) {
		return `${target} [${[`R=${status}`, ...flags, last].join()}]`;
	}

	if (status === 200) {
		return `- [${last}]`;
	}

	return [400, 401, 403, 404, 410, 451].includes(status) ? `- [R=${status},${last}]` : undefined;
}

function escapeTarget(target: string): string {
	return target.replace(/[%$\\{]/g, '\\$&');
}

/**
 * Makes an Apache pattern that matches a text literally. Apache matches the bytes of the decoded
 * path, and a byte in hex has no special meaning.
 */
function literal(text: string): string {
	return text.replace(/[^\w/-]/gu, (character) =>
		[...new TextEncoder().encode(character)]
			.map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`)
			.join(''),
	);
}

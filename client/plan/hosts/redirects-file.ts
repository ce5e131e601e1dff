// Writes the `_redirects` file of Netlify and Cloudflare. Where the host is not known, the file is
// Cloudflare's, since Netlify can do all that Cloudflare can.

import { hrefOf } from '../../urls/encoding.ts';
import { asFolder, pageFile, PATHS, withoutSlash } from '../../urls/paths.ts';
import { commonStatus, isRedirect, type Redirect } from '../redirects/redirect.ts';
import { type HostFile, type HostInput, NOTICE } from './host-file.ts';
import { literalPath, matchesAny, wildcardOf } from './wildcards.ts';

const NETLIFY_RULES = 10_000;
const CLOUDFLARE = { plainRules: 2000, wildcardRules: 100, lineLength: 1000 };

/** The files that no wildcard may hide, besides the pages and files of the plan. */
const OTHER_FILES = [
	PATHS.manifest,
	...[PATHS.assets, PATHS.astroAssets, PATHS.searchIndex].map((folder) => `${folder}file`),
];

/** Writes Netlify's file. Netlify ignores a closing slash, and prefers a file to a rule without `!`. */
export function netlifyRedirects(input: HostInput, own = ''): HostFile {
	const lines: string[] = [];
	const leftOut: Redirect[] = [];

	for (const redirect of input.redirects.filter(({ status }) => status !== 200 && status !== 404)) {
		const { status, query } = redirect;
		const rule = ruleOf(redirect, input.base);
		const pairs = [...new URLSearchParams(query)].map((pair) =>
			pair.map(encodeURIComponent).join('='),
		);
		const to = isRedirect(status) ? rule?.to : hrefOf(PATHS.notFound, input);
		const code = `${isRedirect(status) ? commonStatus(status) : status}${query ? '!' : ''}`;

		if (rule && lines.length < NETLIFY_RULES) {
			lines.push(...inBothCases(rule.from).map((from) => [from, ...pairs, to, code].join(' ')));
		} else {
			leftOut.push(redirect);
		}
	}

	return { text: join(own, NOTICE, ...lines), leftOut };
}

/**
 * Writes Cloudflare's file. Cloudflare counts every line after the first wildcard as a wildcard, so
 * Chisel's plain rules go in before the first of the project's. It also prefers a rule to a file.
 */
export function cloudflareRedirects(input: HostInput, own = ''): HostFile {
	const ownLines = own.split(/\r?\n/);
	const split = ownLines.findIndex((line) =>
		/\*|:[a-z]/i.test(sourceOf(line).replace(/^https?:/, '')),
	);
	const [before, after] =
		split < 0 ? [ownLines, []] : [ownLines.slice(0, split), ownLines.slice(split)];
	const ownSources = new Set(ownLines.map(sourceOf));
	const plain = new Section(CLOUDFLARE.plainRules - before.filter(sourceOf).length);
	const wildcards = new Section(CLOUDFLARE.wildcardRules - after.filter(sourceOf).length);
	const paths = [...input.paths, ...OTHER_FILES].map((path) => input.base + path);
	const leftOut: Redirect[] = [];

	for (const redirect of input.redirects.filter(({ status }) => status !== 200 && status !== 404)) {
		const rule = isRedirect(redirect.status) && !redirect.query && ruleOf(redirect, input.base);
		const section = rule && /[*:]/.test(rule.from) ? wildcards : plain;

		if (!rule || section.isFull || (redirect.regex && matchesAny(rule, paths))) {
			leftOut.push(redirect);
			continue;
		}

		const other = rule.from.endsWith('/') ? withoutSlash(rule.from) : asFolder(rule.from);
		const hasTwin =
			other !== '' && !/\*$|\.\w+$/.test(rule.from) && (redirect.regex || !redirect.matchSlash);

		// Cloudflare itself redirects `/a.html` to `/a`, so a rule from there to `/a.html` would loop.
		const linesFrom = (source: string): string[] =>
			inBothCases(source)
				.filter((from) => !ownSources.has(from) && pageFile(from) !== rule.to)
				.map((from) => `${from} ${rule.to} ${commonStatus(redirect.status)}`);

		if (!section.add(linesFrom(rule.from), hasTwin ? linesFrom(other) : [])) {
			leftOut.push(redirect);
		}
	}

	// Version 0.1.0 put a slash after `.html`. Only the room that is left over goes to those addresses.
	for (const path of input.paths.filter(
		(each) => each.endsWith('.html') && each !== PATHS.notFound,
	)) {
		plain.add([], [`${literalPath(input.base + path)}/ ${hrefOf(path, input)} 301`]);
	}

	return {
		text: join(before.join('\n'), NOTICE, ...plain.lines(), after.join('\n'), ...wildcards.lines()),
		leftOut,
	};
}

/** Collects lines up to a limit. Every rule's main lines come before any rule's extra lines. */
class Section {
	readonly #main: string[] = [];
	readonly #extra: string[] = [];
	readonly #room: number;

	constructor(room: number) {
		this.#room = Math.max(0, room);
	}

	get isFull(): boolean {
		return this.#main.length >= this.#room;
	}

	/** Adds a rule, and tells whether there was room for it. */
	add(main: string[], extra: string[]): boolean {
		const isShort = (line: string): boolean => line.length <= CLOUDFLARE.lineLength;

		if (this.#main.length + main.length > this.#room || !main.every(isShort)) {
			return false;
		}

		this.#main.push(...main);
		this.#extra.push(...extra.filter(isShort));

		return true;
	}

	lines(): string[] {
		return [...new Set([...this.#main, ...this.#extra])].slice(0, this.#room);
	}
}

function ruleOf(redirect: Redirect, base: string): { from: string; to: string } | undefined {
	if (!redirect.regex) {
		return { from: base + literalPath(redirect.from), to: redirect.to };
	}

	const rule = wildcardOf(redirect);
	const isOnSite = rule && !/^https?:/i.test(rule.to);

	return (
		rule && { from: base + rule.from, to: isOnSite ? base + rule.to.replace(/^\/?/, '/') : rule.to }
	);
}

/** Browsers write escapes in upper case and WordPress in lower, and the hosts tell the two apart. */
function inBothCases(path: string): string[] {
	return [...new Set([path, path.replace(/%[\dA-F]{2}/g, (escape) => escape.toLowerCase())])];
}

/** Gives the source of a line, or `''` for a comment or an empty line. */
function sourceOf(line: string): string {
	return /^\s*([^#\s]\S*)/.exec(line)?.[1] ?? '';
}

function join(...parts: string[]): string {
	return `${parts
		.map((part) => part.trim())
		.filter(Boolean)
		.join('\n')}\n`;
}

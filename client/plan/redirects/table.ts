import { decodePath, unescapePath } from '../../urls/encoding.ts';
import { withoutSlash } from '../../urls/paths.ts';
import { getOrSet } from '../lazy.ts';
import { compile, type Match, type Pattern, requiredText } from './pattern.ts';
import type { Redirect } from './redirect.ts';
import { TextIndex } from './text-index.ts';

/** The redirect that answers a request. `location` is `''` for a status that is no redirect. */
export interface Hit {
	redirect: Redirect;
	location: string;
	/** Whether the redirect matched only because of the request's query. */
	needsQuery: boolean;
}

interface Row {
	redirect: Redirect;
	position: number;
}

/** The longest path and query on which patterns are tried. */
const LONGEST_SUBJECT = 2048;

/**
 * Finds the first redirect that matches a request. Plain redirects are looked up by their path, and
 * patterns by a text that they require, so the time does not grow with the number of either.
 */
export class RedirectTable {
	readonly #base: string;
	readonly #plain = new Map<string, Row[]>();
	readonly #patterns = new TextIndex<Row>();
	readonly #compiled = new Map<Redirect, Pattern>();

	constructor(redirects: readonly Redirect[], base: string) {
		this.#base = base;

		redirects.forEach((redirect, position) => {
			if (redirect.regex) {
				this.#patterns.add(requiredText(redirect.from), { redirect, position });
			} else {
				const [argument] = new URLSearchParams(redirect.query);

				getOrSet(this.#plain, keyOf(redirect.from, argument), () => []).push({
					redirect,
					position,
				});
			}
		});
	}

	/** Takes a decoded path without `base`, and a query without its `?`. */
	find(path: string, query = ''): Hit | undefined {
		const given = [...new URLSearchParams(query)];
		const subject = query ? `${path}?${unescapePath(query)}` : path;
		const rows = [
			...[undefined, ...given].flatMap((argument) => this.#plain.get(keyOf(path, argument)) ?? []),
			...(subject.length > LONGEST_SUBJECT ? [] : this.#patterns.within(subject.toLowerCase())),
		];

		// A redirect that names arguments goes before one that takes any, and the more the earlier.
		const named = ({ redirect }: Row): number => redirect.query?.split('&').length ?? 0;

		for (const { redirect } of rows.sort(
			(a, b) => named(b) - named(a) || a.position - b.position,
		)) {
			const hit = redirect.regex
				? this.#byPattern(redirect, path, query)
				: byPath(redirect, path, query);

			if (hit && (hit.needsQuery || !this.#leadsTo(hit.location, path))) {
				return redirect.status === 200 ? undefined : hit;
			}
		}

		return undefined;
	}

	#byPattern(redirect: Redirect, path: string, query: string): Hit | undefined {
		const pattern = getOrSet(
			this.#compiled,
			redirect,
			() => compile(redirect.from, redirect.ignoresCase) ?? (() => undefined),
		);

		for (const subject of new Set([path, redirect.matchSlash ? path : withoutSlash(path) || '/'])) {
			const match = pattern(subject);

			if (match) {
				const location = this.#replace(redirect, subject, match);

				return { redirect, location: withQuery(location, query, redirect), needsQuery: false };
			}
		}

		const subject = `${path}?${unescapePath(query)}`;
		const match = query ? pattern(subject) : undefined;
		const location = match && this.#replace(redirect, subject, match);

		// The arguments that the pattern has matched are gone from the target, or it would match again.
		if (location === undefined || unescapePath(location) === this.#base + subject) {
			return undefined;
		}

		return { redirect, location, needsQuery: true };
	}

	/** Replaces the match with the redirect's target, as PHP's `preg_replace()` does. */
	#replace({ to }: Redirect, subject: string, { start, groups }: Match): string {
		if (to === '') {
			return '';
		}

		const encode = (text: string): string => encodeURI(text.toWellFormed()).replaceAll('#', '%23');
		const target = to.replace(/\$(\d)/g, (_, group: string) => encode(groups[+group] ?? ''));
		const rest = encode(subject.slice(start + (groups[0]?.length ?? 0)));

		if (/^https?:\/\//i.test(to)) {
			return URL.parse(target + rest)?.href ?? '';
		}

		// A visitor chooses what the groups hold, and two slashes at the start would name another host.
		const url = new URL(`http://site/${encode(subject.slice(0, start))}${target}${rest}`);

		return this.#base + url.pathname.replace(/^\/+/, '/') + url.search + url.hash;
	}

	#leadsTo(location: string, path: string): boolean {
		const [target = ''] = location.split(/[?#]/);

		return location !== '' && withoutSlash(decodePath(target)) === withoutSlash(this.#base + path);
	}
}

function keyOf(path: string, argument?: [name: string, value: string]): string {
	return `${withoutSlash(path)}\n${argument?.join('=') ?? ''}`.toLowerCase();
}

function byPath(redirect: Redirect, path: string, query: string): Hit | undefined {
	const fold = (text: string): string => (redirect.ignoresCase ? text.toLowerCase() : text);
	const spell = (text: string): string => fold(redirect.matchSlash ? text : withoutSlash(text));
	const given = new URLSearchParams(fold(query));
	const wanted = [...new URLSearchParams(fold(redirect.query ?? ''))];

	if (spell(path) !== spell(redirect.from) || !wanted.every((pair) => given.has(...pair))) {
		return undefined;
	}

	const location = withQuery(redirect.to, query, redirect);

	return { redirect, location, needsQuery: wanted.length > 0 };
}

/** Passes on the arguments of a request that neither the redirect's source nor its target names. */
function withQuery(location: string, query: string, redirect: Redirect): string {
	if (!location || !query || redirect.dropsQuery) {
		return location;
	}

	const [, start = '', own = '', hash = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(location) ?? [];
	const named = new URLSearchParams(`${own}&${redirect.query ?? ''}`.toLowerCase());
	const passed = query
		.split('&')
		.filter((pair) => !named.has(pair.split('=')[0]?.toLowerCase() ?? ''));
	const all = [own, ...passed].filter(Boolean).join('&');

	return start + (all && `?${all}`) + hash;
}

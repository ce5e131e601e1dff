import { absolute, unescapePath } from '../urls/encoding.ts';
import type { Links, PrepareContext } from './links/links.ts';

type Node = Record<string, unknown>;

const WHOLE_URL = /^(?:(?:https?:)?\/\/|\/wp-content\/)\S+$/i;
/** Matches a URL inside a text, perhaps with JSON's escaped slashes, less any closing punctuation. */
const URL_IN_TEXT = /(https?:(?:\\?\/){2}(?:[^\s"'<>\\]|\\\/)*(?:[^\s"'<>\\.,;:!?)]|\\\/))/i;
/** Matches a percent-encoded URL, as in the query of a sharing link. */
const ENCODED_URL = /(https?%3A%2F%2F[^\s"'<>&]+)/i;
/** Matches an encoded placeholder of a URL template, such as `{search_term_string}`. */
const PLACEHOLDER = /%7B(\w+)%7D/g;

/**
 * Points every URL in JSON-LD at the public site. A URL of something that the site lacks is left
 * out, and so is an action that loses its target, such as a search on a site with no search page.
 */
export async function rewriteJsonLd(
	nodes: Node[],
	links: Links,
	{ addresses, base }: PrepareContext,
): Promise<Node[]> {
	const address = { origin: addresses.publicOrigin, base };

	async function url(written: string): Promise<string | undefined> {
		const href = await links.link(written);

		if (href === null || href === written) {
			return href ?? undefined;
		}

		return absolute(href, address).replace(PLACEHOLDER, '{$1}');
	}

	/** An ID only has to be unique, so it keeps its path even if the public site has no page there. */
	async function id(written: string): Promise<string> {
		const rewritten = await url(written);

		if (rewritten !== undefined) {
			return rewritten;
		}

		const { pathname, search, hash } = new URL(written, links.home);

		return address.origin + base + pathname + search + hash;
	}

	async function urlInText(written: string): Promise<string> {
		if (written.includes('\\/')) {
			return (await id(written.replaceAll('\\/', '/'))).replaceAll('/', '\\/');
		}

		return id(written);
	}

	async function encodedUrl(written: string): Promise<string> {
		const plain = unescapePath(written);
		const rewritten = URL.canParse(plain) ? await id(plain) : plain;

		return rewritten === plain ? written : encodeURIComponent(rewritten);
	}

	async function string(value: string, key: string): Promise<string | undefined> {
		const written = await replaceEach(value, ENCODED_URL, encodedUrl);

		if (!WHOLE_URL.test(written) || !addresses.locate(written, links.home)) {
			return replaceEach(written, URL_IN_TEXT, urlInText);
		}

		return key === '@id' ? id(written) : url(written);
	}

	async function rewrite(value: unknown, key: string): Promise<unknown> {
		if (typeof value === 'string') {
			return string(value, key);
		}

		if (Array.isArray(value)) {
			const list = await Promise.all(value.map((each) => rewrite(each, key)));
			const kept = list.filter((each) => each !== undefined);

			return kept.length === 0 && list.length > 0 ? undefined : kept;
		}

		if (typeof value !== 'object' || value === null) {
			return value;
		}

		const entries = await Promise.all(
			Object.entries(value).map(async ([name, each]) => [name, await rewrite(each, name)] as const),
		);

		if (
			entries.some(([name, each]) => each === undefined && /^(?:target|urlTemplate)$/.test(name))
		) {
			return undefined;
		}

		return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
	}

	return ((await rewrite(nodes, '')) as Node[] | undefined) ?? [];
}

/** Replaces each match of a pattern that is one capturing group. */
async function replaceEach(
	text: string,
	pattern: RegExp,
	replace: (match: string) => Promise<string>,
): Promise<string> {
	const parts = text.split(pattern).map(async (part, at) => (at % 2 === 1 ? replace(part) : part));

	return (await Promise.all(parts)).join('');
}

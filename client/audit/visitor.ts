import { messageOf } from '../log.ts';
import type { WordPressAddresses } from '../prepare/links/addresses.ts';
import { serverAuthorization } from '../wordpress/logins.ts';
import { PermanentError, request } from '../wordpress/request.ts';

/** What WordPress answers at one address. */
export interface Reply {
	/** 0 if there was no reply, which `fault` then explains. */
	status: number;
	fault?: string;
	/** Where a redirect leads: an address of WordPress, which starts with a slash, or else a URL. */
	location?: string;
	isHtml: boolean;
	/** The body of a page or a sitemap. */
	text: string;
	hasNoindexHeader: boolean;
}

const POLICY = { timeoutMs: 30_000, retries: 1, redirect: 'manual' } as const;
const HOME_PAGE = /<body\s[^>]*class="(?:[^"]* )?home[ "]/;
const MAX_BYTES = 50 * 2 ** 20;

/** Asks WordPress for its pages as a logged-out visitor would, and asks no other host. */
export class Visitor {
	readonly #addresses: WordPressAddresses;
	readonly #configured: URL;
	readonly #home: URL;
	readonly #hasPlainPermalinks: boolean;

	constructor(addresses: WordPressAddresses, wordpressUrl: string, hasPlainPermalinks: boolean) {
		this.#hasPlainPermalinks = hasPlainPermalinks;
		this.#addresses = addresses;
		this.#configured = new URL(`${wordpressUrl}/`);
		this.#home = new URL(addresses.urlOf('/'));
	}

	/** Gives the address of a link on one of WordPress's pages, or `undefined` if it leads elsewhere. */
	addressOf(href: string, page = '/'): string | undefined {
		const url = URL.parse(href, this.#home.href + page.slice(1));
		const hostOf = ({ host }: URL): string => host.replace(/^www\./, '');

		for (const root of url && /^https?:$/.test(url.protocol)
			? [this.#home, this.#configured]
			: []) {
			if (url && hostOf(url) === hostOf(root) && `${url.pathname}/`.startsWith(root.pathname)) {
				return `/${url.pathname.slice(root.pathname.length)}${url.search}`;
			}
		}

		return undefined;
	}

	async get(address: string): Promise<Reply> {
		const mapped = this.#addresses.downloadUrl(new URL(this.#home.href + address.slice(1)));
		const url =
			mapped?.host === this.#configured.host
				? mapped
				: new URL(this.#configured.href + address.slice(1));
		const headers = {
			'user-agent': 'Chisel audit',
			...serverAuthorization(this.#addresses.loginsFor(url)),
		};

		try {
			return await request(url, { ...POLICY, headers }, (response) =>
				this.#read(response, address),
			);
		} catch (error) {
			return {
				status: 0,
				fault: messageOf(error),
				isHtml: false,
				text: '',
				hasNoindexHeader: false,
			};
		}
	}

	async #read(response: Response, address: string): Promise<Reply> {
		const { status, headers } = response;
		const type = headers.get('content-type') ?? '';
		const target = status >= 300 && status < 400 ? headers.get('location') : null;
		const isHtml = type.includes('html');
		const isWanted = status === 200 && (isHtml || /sitemap|robots/.test(address));

		if (!isWanted) {
			await response.body?.cancel();
		}

		const text = isWanted ? await textOf(response) : '';

		// Under plain permalinks, WordPress answers any path that it does not know with its home page.
		const isUnknown = this.#hasPlainPermalinks && /^\/[^?]/.test(address) && HOME_PAGE.test(text);

		return {
			status: isUnknown ? 404 : status,
			...(target && {
				location: this.addressOf(target, address) ?? URL.parse(target, response.url)?.href,
			}),
			isHtml,
			text,
			hasNoindexHeader: /\b(?:noindex|none)\b/i.test(headers.get('x-robots-tag') ?? ''),
		};
	}
}

async function textOf({ body }: Response): Promise<string> {
	const chunks: Uint8Array[] = [];
	let size = 0;

	for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
		size += chunk.length;

		if (size > MAX_BYTES) {
			throw new PermanentError(`its reply is over ${MAX_BYTES / 2 ** 20} MB`);
		}

		chunks.push(chunk);
	}

	return Buffer.concat(chunks).toString();
}

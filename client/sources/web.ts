import { lookup, type LookupAddress } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { Agent, fetch, type Response as Reply } from 'undici';
import { unescapePath } from '../urls/encoding.ts';
import { VERSION } from '../version.ts';
import { loginHostOf } from './logins.ts';
import { SourceError } from './source.ts';

/** The largest reply, after decompression. A feed of 2,000 episodes has about a third of this. */
const MAX_BYTES = 30 * 2 ** 20;
const TIMEOUT_MS = 15_000;
const MAX_REDIRECTS = 5;

/** Thrown when a host does not answer at all, as opposed to refusing one URL. */
export class NoReplyError extends SourceError {}

class PrivateAddressError extends Error {}

/** Tells whether an IP address is on the public internet. */
export function isPublic(address: string): boolean {
	return ipaddr.process(address).range() === 'unicast';
}

/** Checks the addresses as the connection is made, so that a name cannot change its answer in between. */
const lookUpPublic: LookupFunction = (name, options, done) => {
	lookup(name, { ...options, all: true }, (error, found: LookupAddress[] = []) => {
		const refusal = found.every(({ address }) => isPublic(address))
			? null
			: new PrivateAddressError();

		done(error ?? refusal, options.all ? found : (found[0]?.address ?? ''), found[0]?.family);
	});
};

/**
 * Asks the web on behalf of one source. Outside text chooses many of the URLs, so only the hosts that
 * the project has named may be on a private network. No message holds more of a URL than its host.
 */
export class Web {
	readonly #hosts: string[];
	readonly #timeoutMs: number;
	readonly #anyAddress = new Agent();
	readonly #publicOnly = new Agent({ connect: { lookup: lookUpPublic } });

	constructor(hosts: string[] = [], timeoutMs = TIMEOUT_MS) {
		this.#hosts = hosts;
		this.#timeoutMs = timeoutMs;
	}

	/** GETs a URL whole. Throws unless the status is 200. */
	readonly get = async (
		address: string | URL,
		headers: Record<string, string> = {},
	): Promise<Response> => {
		const first = new URL(address);
		const signal = AbortSignal.timeout(this.#timeoutMs);
		const own = {
			...loginOf(loginHostOf(first, this.#hosts) ?? first),
			...loginOf(first),
			...headers,
		};
		let url = first;

		try {
			for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
				// A header may hold a key, which no other origin must get.
				const reply = await this.#ask(url, url.origin === first.origin ? own : {}, signal);
				const location = reply.status >= 300 && reply.status < 400 && reply.headers.get('location');

				if (!location) {
					return await whole(reply, url);
				}

				await reply.body?.cancel();
				url = new URL(location, url);
			}

			throw new SourceError(`${first.host} redirects too many times.`);
		} catch (error) {
			throw this.#explain(error, url);
		}
	};

	async close(): Promise<void> {
		await Promise.all([this.#anyAddress.destroy(), this.#publicOnly.destroy()]);
	}

	#ask(url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<Reply> {
		const isNamed = this.#hosts.some((named) => new URL(named).host === url.host);
		const literal = url.hostname.replace(/^\[|\]$/g, '');

		if (!/^https?:$/.test(url.protocol) || (!isNamed && isIP(literal) && !isPublic(literal))) {
			throw new PrivateAddressError();
		}

		return fetch(url.origin + url.pathname + url.search, {
			headers: { 'user-agent': `Chisel/${VERSION}`, ...headers },
			redirect: 'manual',
			dispatcher: isNamed ? this.#anyAddress : this.#publicOnly,
			signal,
		});
	}

	#explain(error: unknown, { host, protocol }: URL): SourceError {
		const { name, cause } = error as Error & { cause?: NodeJS.ErrnoException };

		if (error instanceof SourceError) {
			return error;
		}

		if (error instanceof PrivateAddressError || cause instanceof PrivateAddressError) {
			return new SourceError(
				`${host || protocol} is neither the source's own host nor a public address.`,
			);
		}

		return new NoReplyError(
			name === 'TimeoutError'
				? `${host} gave no whole reply within ${this.#timeoutMs / 1000} s.`
				: `${host} did not answer (${cause?.code ?? name}).`,
		);
	}
}

/** A private feed may have its password in its URL, which then serves for all of that origin. */
function loginOf({ username, password }: URL): Record<string, string> {
	const login = Buffer.from(`${unescapePath(username)}:${unescapePath(password)}`).toString(
		'base64',
	);

	return username ? { authorization: `Basic ${login}` } : {};
}

async function whole(reply: Reply, { host }: URL): Promise<Response> {
	const chunks: Uint8Array[] = [];
	let size = 0;

	for await (const chunk of (reply.body ?? []) as AsyncIterable<Uint8Array>) {
		size += chunk.length;

		if (Math.max(size, Number(reply.headers.get('content-length'))) > MAX_BYTES) {
			throw new SourceError(`The reply of ${host} is over the limit of ${MAX_BYTES / 2 ** 20} MB.`);
		}

		chunks.push(chunk);
	}

	const body = Buffer.concat(chunks);

	if (reply.status !== 200) {
		// Google's and Meta's APIs name the fault in one word, such as `quotaExceeded` or `OAuthException`.
		const word = /"(?:reason|type)"\s*:\s*"([A-Za-z]{4,30})"/.exec(
			body.toString('utf8', 0, 2000),
		)?.[1];

		throw new SourceError(`${host} answered ${reply.status}${word ? ` (${word})` : ''}.`);
	}

	return new Response(body, {
		headers: { 'content-type': reply.headers.get('content-type') ?? '' },
	});
}

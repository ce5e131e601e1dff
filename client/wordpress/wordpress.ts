import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { type Log, messageOf, progress } from '../log.ts';
import { type ChangesPage, changesPageSchema } from './changes-page.ts';
import { asksForPassword, type Logins, PASSWORD_ADVICE, restAuthorization } from './logins.ts';
import { follow } from './redirect.ts';
import { checkShape, findJson, quote } from './reply.ts';
import { PermanentError, request, type RequestOptions, type RetryPolicy } from './request.ts';
import {
	explain,
	NotTheApiError,
	RestError,
	saysTryAgain,
	SITE_CLOSED,
	TRY_AGAIN,
} from './rest-error.ts';
import { type Ping, pingSchema, type PreviewItem, previewSchema } from './schema.ts';
import { signNow } from './signature.ts';

/**
 * How many changes to ask for in each attempt. The page shrinks in case its size made the last
 * attempt fail.
 */
const PAGE_SIZES = [250, 100, 20, 5];
const MOST_REDIRECTS = 3;

/**
 * The two ways to reach a REST route. `query` works under any permalink setting, so it is tried
 * first. A site that redirects its front end may spare only `path`.
 */
type Form = 'query' | 'path';

/** The form that last worked for each WordPress, by URL. */
const workingForms = new Map<string, Form>();

/**
 * The first attempts give up soon after the 15 s that WordPress allows an item. If one hangs, the
 * next request is told that the item has failed, and gets the other changes.
 */
const CHANGES_RETRY_POLICY = { timeoutMs: (attempt: number) => (attempt <= 2 ? 20_000 : 45_000) };

/** How long WordPress may go on rendering without giving the next page of changes. */
const PATIENCE_MS = 120_000;
const SHORTEST_PAUSE_MS = 100;

/** Previews give up sooner than a sync does, because a person is waiting. */
const PREVIEW_RETRY_POLICY = { timeoutMs: 20_000, retries: 1 };

/** Says where WordPress is, and how to ask it. */
export interface Connection extends Logins {
	wordpressUrl: string;
	retryPolicy?: Partial<RetryPolicy>;
	/** How long to go on asking a WordPress that is still rendering. Default: two minutes. */
	patienceMs?: number;
}

/**
 * Thrown when WordPress cannot be reached or refuses a request. `code` is the code of the REST
 * error, if there was one.
 */
export class WordPressError extends Error {
	readonly code: string | undefined;

	constructor(message: string, code?: string, options?: ErrorOptions) {
		super(message, options);
		this.code = code;
	}
}

/**
 * Tells whether an error means that WordPress turns all visitors away. Asking again does not help,
 * because an administrator must answer on the Chisel screen first.
 */
export function isSiteClosed(error: unknown): boolean {
	return error instanceof WordPressError && error.code === SITE_CLOSED;
}

/**
 * Calls the `chisel/v1` routes of one WordPress. The class needs only `fetch`, so previews can use
 * it on any host.
 */
export class WordPress {
	readonly #connection: Connection;
	readonly #log: Log;

	constructor(connection: Connection, log: Log) {
		this.#connection = connection;
		this.#log = log;
	}

	/**
	 * Fetches one page of what changed after a cursor, or the first page of everything if there is no
	 * cursor. Waits for a WordPress that is still rendering that page.
	 */
	async changes(since: string | null, perPage?: number): Promise<ChangesPage> {
		const { wordpressUrl, patienceMs = PATIENCE_MS } = this.#connection;
		const deadline = Date.now() + patienceMs;
		const report = progress(this.#log);

		for (;;) {
			const reply = await this.#changesOrPause(since, perPage);

			if (typeof reply !== 'number') {
				return reply;
			}

			if (Date.now() + reply > deadline) {
				throw new WordPressError(
					`WordPress at ${wordpressUrl} is still rendering after ${patienceMs / 1000} s, and has ` +
						'sent nothing new. Try again, and look under Tools > Site Health there if this lasts.',
					TRY_AGAIN,
				);
			}

			report('Waiting for WordPress, which is still rendering.');
			await sleep(Math.max(reply, SHORTEST_PAUSE_MS));
		}
	}

	/** Fetches the item that a preview token opens. */
	preview(token: string): Promise<PreviewItem> {
		return this.#call('preview', previewSchema, PREVIEW_RETRY_POLICY, () => ({ token }));
	}

	/** Fetches the plugin's version and set-up. The query can prove that the caller has the secret. */
	ping(query: Record<string, string>): Promise<Ping> {
		return this.#call('ping', pingSchema, this.#connection.retryPolicy, () => query);
	}

	/** Has WordPress publish the attributes of some blocks. */
	async askForBlocks(names: string[], secret: string): Promise<void> {
		const query = {
			names: names.join(),
			signature: signNow(secret, `chisel-blocks.${names.join()}`),
		};
		const options = { ...this.#connection.retryPolicy, method: 'POST' } as const;

		await this.#call('block-attributes', z.unknown(), options, () => query);
	}

	/** Asks once for changes. Gives a pause in milliseconds if WordPress has none ready yet. */
	async #changesOrPause(since: string | null, perPage?: number): Promise<ChangesPage | number> {
		const query = (attempt: number): Record<string, string> => ({
			...(since === null ? {} : { since }),
			per_page: String(perPage ?? PAGE_SIZES[attempt - 1] ?? 1),
		});

		try {
			const policy = { ...CHANGES_RETRY_POLICY, ...this.#connection.retryPolicy };
			const page = await this.#call('changes', changesPageSchema, policy, query);
			const isEmpty = page.items.length + page.deleted.length === 0;

			return page.more && isEmpty && page.cursor === since ? 0 : page;
		} catch (error) {
			const { cause } = error as Error;

			if (cause instanceof RestError && cause.code === TRY_AGAIN) {
				return cause.retryAfterMs;
			}

			throw error;
		}
	}

	async #call<Shape>(
		route: string,
		schema: z.ZodType<Shape>,
		how: RequestOptions | undefined,
		query: (attempt: number) => Record<string, string>,
	): Promise<Shape> {
		const { wordpressUrl } = this.#connection;
		const first = workingForms.get(wordpressUrl) ?? 'query';

		const ask = async (form: Form): Promise<Shape> => {
			const reply = checkShape(schema, await this.#ask(form, route, how, query));

			workingForms.set(wordpressUrl, form);
			return reply;
		};

		try {
			return await ask(first).catch(async (error: unknown) => {
				if (!(error instanceof NotTheApiError)) {
					throw error;
				}

				// Unless the other form reaches the API, the first error says more.
				return ask(first === 'query' ? 'path' : 'query').catch((other: unknown) => {
					throw other instanceof NotTheApiError ? error : other;
				});
			});
		} catch (error) {
			const code = error instanceof RestError ? error.code : undefined;
			const message = `WordPress at ${wordpressUrl} ${describeFailure(error)}`;

			throw new WordPressError(message, code, { cause: error });
		}
	}

	/** Asks for a route in one form, and follows redirects on WordPress's host. */
	async #ask(
		form: Form,
		route: string,
		how: RequestOptions | undefined,
		query: (attempt: number) => Record<string, string>,
	): Promise<unknown> {
		const headers = {
			accept: 'application/json',
			'cache-control': 'no-cache',
			...restAuthorization(this.#connection),
		};
		const options = {
			...how,
			headers,
			redirect: 'manual',
			isAnswer: saysTryAgain,
		} as const;
		const path = `/chisel/v1/${route}`;
		let base = new URL(this.#connection.wordpressUrl + (form === 'path' ? `/wp-json${path}` : '/'));

		// The argument `_` gets past a CDN's cache.
		const address = (attempt: number): URL => {
			const search = { ...(form === 'query' && { rest_route: path }), ...query(attempt) };

			return new URL(`?${new URLSearchParams(search).toString()}&_=${crypto.randomUUID()}`, base);
		};

		for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
			const reply = await request(address, options, async (response) =>
				response.headers.has('location') && !response.ok ? response : this.#read(response),
			);

			if (!(reply instanceof Response)) {
				return reply;
			}

			base = await follow(reply, base, headers);
		}

		throw new NotTheApiError('redirects in a loop. Set CHISEL_WP_URL to the address of wp-admin.');
	}

	async #read(response: Response): Promise<unknown> {
		const text = await response.text();
		const found = findJson(text);

		if (!found && asksForPassword(response)) {
			throw new PermanentError(`is behind a password that it was not given. ${PASSWORD_ADVICE}.`);
		}

		if (!found) {
			throw new NotTheApiError(
				`answered ${response.status} with something other than JSON: ${quote(text)}. Check that ` +
					'CHISEL_WP_URL is WordPress itself, and that no firewall or PHP error is in the way.',
			);
		}

		if (found.noise.trim()) {
			this.#log.warn(`WordPress printed this beside its reply: ${quote(found.noise)}`);
		}

		if (!response.ok) {
			const { code = '', message = '' } = (found.json ?? {}) as Record<string, string>;
			const hasPassword = this.#connection.credentials !== undefined;

			throw new RestError(explain(response.status, code, message, hasPassword), code, response);
		}

		return found.json;
	}
}

/** Completes the sentence "WordPress at this address …" for a request that failed. */
function describeFailure(error: unknown): string {
	if (error instanceof PermanentError) {
		return error.message;
	}

	return `did not answer: ${messageOf(error)}. Check CHISEL_WP_URL, and that WordPress is up.`;
}

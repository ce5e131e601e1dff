import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import { messageOf } from '../log.ts';

/** How long to wait for a host, and how often to ask again. */
export interface RetryPolicy {
	/** The time limit of one attempt, including the reply's body. */
	timeoutMs: number | ((attempt: number) => number);
	retries: number;
	/** The pause before the first retry. Each later pause is about twice as long. */
	backoffMs: number;
}

const DEFAULT_RETRY_POLICY: RetryPolicy = { timeoutMs: 45_000, retries: 3, backoffMs: 300 };
const LONGEST_RETRY_AFTER_MS = 60_000;
const TEMPORARY_STATUSES = new Set([408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524]);

/** Thrown for a reply that asking again will not change. */
export class PermanentError extends Error {}

/** Thrown for a status which says that the host is busy or broken for now. */
class TemporaryError extends Error {
	readonly retryAfterMs: number;

	constructor(response: Response) {
		super(`it answered ${response.status} ${response.statusText}`.trim());
		this.retryAfterMs = retryAfterMs(response.headers.get('retry-after'));
	}
}

/** How to make a request. */
export interface RequestOptions extends Partial<RetryPolicy> {
	/** A POST is tried again too, so it must do no harm twice. */
	method?: 'GET' | 'POST';
	headers?: Record<string, string>;
	redirect?: 'follow' | 'manual';
	/** Picks the replies that go to `read` although their status is a temporary one. */
	isAnswer?: (response: Response) => Promise<boolean>;
}

/**
 * Asks for a URL, and gives what `read` makes of the reply. The request is tried again after a timeout,
 * a broken connection, a temporary status, or any error from `read` but a `PermanentError`.
 */
export async function request<Result>(
	url: URL | string | ((attempt: number) => URL),
	options: RequestOptions,
	read: (response: Response) => Promise<Result>,
): Promise<Result> {
	const { timeoutMs, retries, backoffMs, isAnswer, ...init } = {
		...DEFAULT_RETRY_POLICY,
		...options,
	};

	let limitMs = 0;

	async function attempt(number: number): Promise<Result> {
		limitMs = typeof timeoutMs === 'function' ? timeoutMs(number) : timeoutMs;

		const address = typeof url === 'function' ? url(number) : url;
		const response = await fetch(address, { ...init, signal: AbortSignal.timeout(limitMs) });

		if (TEMPORARY_STATUSES.has(response.status) && !(await isAnswer?.(response))) {
			await response.body?.cancel();
			throw new TemporaryError(response);
		}

		return read(response);
	}

	try {
		return await pRetry(attempt, {
			retries,
			minTimeout: backoffMs,
			randomize: true,
			shouldRetry: async ({ error }) => {
				const wait = error instanceof TemporaryError ? error.retryAfterMs : 0;

				if (error instanceof PermanentError || wait > LONGEST_RETRY_AFTER_MS) {
					return false;
				}

				await sleep(wait);
				return true;
			},
		});
	} catch (error) {
		if (error instanceof PermanentError) {
			throw error;
		}

		throw new Error(explain(error, limitMs), { cause: error });
	}
}

/** Reads a `Retry-After` header, which holds either seconds or a date, as milliseconds. */
export function retryAfterMs(header: string | null): number {
	if (/^\d+$/.test(header ?? '')) {
		return Number(header) * 1000;
	}

	const wait = Date.parse(header ?? '') - Date.now();

	return wait > 0 ? wait : 0;
}

function explain(error: unknown, timeoutMs: number): string {
	if (error instanceof TemporaryError && error.retryAfterMs > LONGEST_RETRY_AFTER_MS) {
		return `${error.message}, and asked for a pause of ${Math.ceil(error.retryAfterMs / 1000)} s`;
	}

	if (error instanceof Error && error.name === 'TimeoutError') {
		return `no whole reply came within ${timeoutMs / 1000} s`;
	}

	// fetch says only "fetch failed", and keeps the reason one level down.
	const cause = error instanceof Error ? (error.cause as NodeJS.ErrnoException | undefined) : null;

	if (!cause) {
		return messageOf(error);
	}

	return cause.message || (cause.code ?? messageOf(error));
}

import { PermanentError } from '../../wordpress/request.ts';

const FIRST_PAUSE_MS = 30_000;
/** The pause after an optional download has failed. */
const OPTIONAL_PAUSE_MS = 15 * 60_000;
const LONGEST_PAUSE_MS = 60 * 60_000;
/**
 * With up to this many failed downloads, all are tried again at every prepare. With more, each
 * waits for its pause to end.
 */
const ALWAYS_RETRIED = 10;
/**
 * After this many downloads in a row without an answer, a host is left alone until the next retry.
 */
const MAX_UNANSWERED = 8;

/** Thrown in place of asking a host that has stopped answering. */
export class HostDownError extends PermanentError {}

interface Failure {
	reason: string;
	attempts: number;
	due: number;
	/** Whether the site works without the file, so that a prepare need not keep trying. */
	isOptional: boolean;
}

/**
 * Remembers the downloads that failed, and when to try each again. An old blog can have thousands.
 */
export class FailedDownloads {
	readonly #failures = new Map<string, Failure>();
	readonly #unanswered = new Map<string, number>();
	#retrying: Promise<void> | null = null;

	reason(url: string): string | undefined {
		return this.#failures.get(url)?.reason;
	}

	fail(url: string, reason: string, isUnanswered: boolean, isOptional: boolean): void {
		const { host } = new URL(url);
		const attempts = (this.#failures.get(url)?.attempts ?? 0) + 1;
		const pause = Math.min(FIRST_PAUSE_MS * (2 ** (attempts - 1) - 1), LONGEST_PAUSE_MS);
		const due = Date.now() + (isOptional ? OPTIONAL_PAUSE_MS : pause);

		this.#failures.set(url, { reason, attempts, due, isOptional });

		if (isUnanswered) {
			this.#unanswered.set(host, (this.#unanswered.get(host) ?? 0) + 1);
		}
	}

	succeed(url: string): void {
		this.#failures.delete(url);
		this.#unanswered.delete(new URL(url).host);
	}

	/**
	 * Throws if a URL's host seems to be down, because each download from that host would take
	 * minutes to fail.
	 */
	checkHost(url: string): void {
		const { host } = new URL(url);

		if ((this.#unanswered.get(host) ?? 0) >= MAX_UNANSWERED) {
			throw new HostDownError(`${host} is not answering`);
		}
	}

	/**
	 * Tries the failed downloads that are due, one at a time, so that new downloads never queue
	 * behind old failures. Gives `null` if no download has failed.
	 */
	retry(attempt: (url: string) => Promise<void>): Promise<void> | null {
		if (this.#failures.size === 0) {
			return null;
		}

		const run = async (): Promise<void> => {
			for (const [url, { due, isOptional }] of [...this.#failures]) {
				const isDue = due <= Date.now() || (!isOptional && this.#failures.size <= ALWAYS_RETRIED);

				if (isDue && this.#failures.has(url)) {
					await attempt(url);
				}
			}
		};

		this.#unanswered.clear();
		this.#retrying ??= run().finally(() => (this.#retrying = null));

		return this.#retrying;
	}

	keepOnly(urls: ReadonlySet<string>): void {
		for (const url of this.#failures.keys()) {
			if (!urls.has(url)) {
				this.#failures.delete(url);
			}
		}
	}
}

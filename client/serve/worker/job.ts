/**
 * Runs some work on request, never twice at once. Any number of requests during a run lead to one
 * more run.
 */
export class CoalescingJob {
	readonly #work: () => Promise<void>;
	readonly #onError: (error: unknown) => void;
	readonly #onIdle: () => void;
	#running: Promise<void> | undefined;
	#wanted = false;
	#stopped = false;

	constructor(
		work: () => Promise<void>,
		onError: (error: unknown) => void,
		onIdle = (): void => undefined,
	) {
		this.#onIdle = onIdle;
		this.#work = work;
		this.#onError = onError;
	}

	get busy(): boolean {
		return this.#running !== undefined;
	}

	/** Whether another run will follow the one under way. */
	get isWanted(): boolean {
		return this.#wanted;
	}

	request(): void {
		if (!this.#stopped) {
			this.#wanted = true;
			this.#running ??= this.#drain();
		}
	}

	/** Refuses further runs, and waits for the run under way. */
	async stop(): Promise<void> {
		this.#stopped = true;
		this.#wanted = false;
		await this.#running;
	}

	async #drain(): Promise<void> {
		while (this.#wanted) {
			this.#wanted = false;
			await this.#work().catch(this.#onError);
		}

		this.#running = undefined;
		this.#onIdle();
	}
}

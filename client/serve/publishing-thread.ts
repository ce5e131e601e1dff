import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Log, messageOf } from '../log.ts';
import type { Answers, Question } from '../plan/catalog/questions.ts';
import type { Settings } from '../settings/settings.ts';
import type { Call, Order, PreviewReply, PublishingState, Report, RunKind } from './messages.ts';
import type { ServedSite } from './served-site.ts';

const RESTART_MS = 5000;
const CRASHED = 'The site could not be updated. Its log has the details.';

/**
 * Runs `worker/worker.ts`, and keeps what that thread has reported, so that no request need wait for it. A
 * thread that crashes, as when it runs out of memory, is started again.
 */
export class PublishingThread {
	readonly #settings: Settings;
	readonly #site: ServedSite;
	readonly #log: Log;
	readonly #calls = new Map<number, PromiseWithResolvers<unknown>>();
	#worker: Worker | undefined;
	#state: PublishingState = { hasSite: false, busy: false, cursor: null, lastRun: null };
	#runs = { asked: 0, taken: 0 };
	#callCount = 0;
	#isStopping = false;

	constructor(settings: Settings, site: ServedSite, log: Log) {
		this.#settings = settings;
		this.#site = site;
		this.#log = log;
	}

	get state(): PublishingState {
		return { ...this.#state, busy: this.#state.busy || this.#runs.taken < this.#runs.asked };
	}

	/** Starts the thread, and waits until it has said what is being served. */
	start(): Promise<void> {
		const worker = new Worker(new URL('worker/worker.js', import.meta.url), {
			workerData: this.#settings,
		});
		const ready = Promise.withResolvers<void>();

		this.#worker = worker;
		this.#runs = { asked: 0, taken: 0 };

		worker.on('message', (report: Report) => {
			this.#take(report);

			if (report.type === 'state') {
				ready.resolve();
			}
		});
		worker.on('error', (error) => this.#log.warn(`Publishing has crashed: ${messageOf(error)}`));
		worker.on('exit', () => {
			ready.resolve();
			this.#afterExit();
		});

		return ready.promise;
	}

	/** Asks for a run. With `everywhere`, the site's other servers are asked too. */
	run(
		kind: RunKind,
		{ cursor, everywhere = false }: { cursor?: string; everywhere?: boolean } = {},
	): void {
		this.#runs.asked++;
		this.#send({ type: 'run', kind, cursor, everywhere });
	}

	/** Has a preview rendered. `url` is the path and query that were asked for, without the base. */
	preview(url: string): Promise<PreviewReply> {
		return this.#call({ type: 'preview', url }) as Promise<PreviewReply>;
	}

	/** Answers a question of an on-demand route, from the newest content. */
	ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['of']]> {
		return this.#call({ type: 'ask', question }) as Promise<Answers[Asked['of']]>;
	}

	async stop(): Promise<void> {
		this.#isStopping = true;
		this.#send({ type: 'stop' });
		await (this.#worker && once(this.#worker, 'exit'));
	}

	#call(call: Call): Promise<unknown> {
		const id = ++this.#callCount;
		const reply = Promise.withResolvers();

		if (!this.#worker) {
			return Promise.reject(new Error(CRASHED));
		}

		this.#calls.set(id, reply);
		this.#send({ type: 'call', id, call });

		return reply.promise.finally(() => this.#calls.delete(id));
	}

	#send(order: Order): void {
		this.#worker?.postMessage(order);
	}

	#take(report: Report): void {
		switch (report.type) {
			case 'log':
				return this.#log[report.level](report.message);
			case 'routing':
				return this.#site.apply(report.update);
			case 'reply':
				return report.error === undefined
					? this.#calls.get(report.id)?.resolve(report.value)
					: this.#calls.get(report.id)?.reject(new Error(report.error));
			case 'state':
				this.#state = report.state;
				this.#site.unremovable = report.unremovable;
				this.#runs.taken = report.runsTaken;
		}
	}

	#afterExit(): void {
		const lastRun = { ok: false, at: new Date().toISOString(), ms: 0, reason: CRASHED } as const;

		this.#worker = undefined;
		this.#calls.forEach(({ reject }) => reject(new Error(CRASHED)));

		if (!this.#isStopping) {
			this.#state = { ...this.#state, busy: true, lastRun };
			this.#log.warn(
				`The last good site stays up. Publishing starts again in ${RESTART_MS / 1000} s.`,
			);

			setTimeout(() => void this.start().then(() => this.run('sync')), RESTART_MS);
		}
	}
}

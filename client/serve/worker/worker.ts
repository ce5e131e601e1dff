// The thread that syncs, prepares and renders. However long any of that takes, the main thread goes
// on answering visitors from the served folder.
import { setTimeout as sleep } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { shared } from '../../astro/bridge.ts';
import { type Log, messageOf } from '../../log.ts';
import type { Catalog } from '../../plan/catalog/catalog.ts';
import { Bundles } from '../../publish/bundles.ts';
import { Ledger, type Published } from '../../publish/ledger.ts';
import { searchNotesPath } from '../../publish/paths.ts';
import { findProjectPackages } from '../../publish/project-packages.ts';
import { QuestionLog } from '../../publish/question-log.ts';
import { RetiredAssets } from '../../publish/retired-assets.ts';
import { ServedFolder } from '../../publish/served-folder.ts';
import { SearchIndex } from '../../search/search-index.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Call, Order, Report } from '../messages.ts';
import { previewReply } from './previews.ts';
import { Publisher } from './publisher.ts';
import { joinReplicas } from './replicas.ts';
import { RoutingUpdates } from '../routing-updates.ts';
import { Runner } from './runner.ts';
import { Withdrawals } from './withdrawals.ts';

/** How long a question waits for content, just after a start. */
const CONTENT_WAIT_MS = 10_000;

const settings = workerData as Settings;
const { dataDir, redisUrl, wordpressUrl } = settings;
const port = parentPort as MessagePort;
const send = (report: Report): void => port.postMessage(report);
const log: Log = {
	info: (message) => send({ type: 'log', level: 'info', message }),
	warn: (message) => send({ type: 'log', level: 'warn', message }),
};

const stopping = new AbortController();
const { signal } = stopping;
const ledger = new Ledger(dataDir);
const retired = new RetiredAssets(dataDir);
const folder = new ServedFolder(dataDir, ledger, retired, log);
const bundles = new Bundles(settings, log, signal);
const publisher = new Publisher(folder, ledger, log, signal);
const search = new SearchIndex({
	site: folder.path,
	notes: searchNotesPath(dataDir),
	pages: ledger.searchable,
	signal,
});
const runner = new Runner({
	settings,
	bundles,
	publisher,
	ledger,
	search,
	withdrawals: new Withdrawals(settings, folder, ledger, log),
	log,
	signal,
	onChange: report,
});
const routing = new RoutingUpdates();

let runsTaken = 0;
let reported: Published | undefined;

/** Tells the main thread what it needs to answer requests. */
function report(): void {
	const { published } = ledger;
	const { busy, lastRun = null } = runner;

	if (published && published !== reported) {
		const { trailingSlash } = runner.latest?.bundle.project ?? {};
		const { content, shown } = publisher;
		const routes = shown?.content === content ? shown?.plan.routes : undefined;

		reported = published;
		send({ type: 'routing', update: routing.next(published, { content, routes }, trailingSlash) });
	}

	const state = {
		hasSite: folder.hasSite,
		busy,
		cursor: published?.cursor ?? null,
		lastRun,
		sources: runner.latest?.planned.sources,
	};

	send({ type: 'state', state, runsTaken, unremovable: folder.unremovable });
}

/** Gives what answers the questions that are no part of publishing. */
async function catalog(): Promise<Catalog> {
	const deadline = Date.now() + CONTENT_WAIT_MS;

	while (!publisher.shown) {
		if (Date.now() > deadline) {
			throw new Error('The site is starting, and has no content yet.');
		}

		await sleep(50);
	}

	return publisher.shown.plan.catalog();
}

async function valueOf(call: Call): Promise<unknown> {
	return call.type === 'ask'
		? (await catalog()).ask(call.question)
		: previewReply(call.url, runner, { settings, retired, log });
}

async function carryOut(order: Order): Promise<void> {
	if (order.type === 'run') {
		runsTaken++;
		runner.request(order.kind, order.cursor);

		if (order.everywhere) {
			(await replicas)?.tell(order.kind, order.cursor);
		}
	} else if (order.type === 'call') {
		await valueOf(order.call).then(
			(value) => send({ type: 'reply', id: order.id, value }),
			(error) => send({ type: 'reply', id: order.id, error: messageOf(error) }),
		);
	} else {
		stopping.abort();
		(await replicas)?.close();
		await runner.stop();
		await bundles.close();
		ledger.close();
		process.exit(0);
	}
}

findProjectPackages(settings);

shared.ask = async (question) => (QuestionLog.current ?? (await catalog())).ask(question);

// An error that a view leaves behind, as in a promise that nobody awaits, fails no page and no run.
process.on('uncaughtException', (error) => log.warn(error.stack ?? messageOf(error)));

// Each run tries again to read a ledger that cannot be read now, and says why that fails.
await folder.load().catch(() => undefined);

const replicas = redisUrl
	? joinReplicas({ redisUrl, wordpressUrl }, (kind, cursor) => runner.request(kind, cursor), log)
	: undefined;

await replicas;
port.on('message', (order: Order) => void carryOut(order));
report();

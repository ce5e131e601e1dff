import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Cron } from 'croner';
import type { Express } from 'express';
import { type Log, messageOf } from '../log.ts';
import type { Settings } from '../settings/settings.ts';
import { api, type Health } from './api.ts';
import { Bundles } from './bundles.ts';
import { httpApp } from './http.ts';
import { Ledger } from './ledger.ts';
import { lockDataFolder } from './lock.ts';
import { previews } from './previews.ts';
import { Publisher } from './publisher.ts';
import { queryRedirects } from './query-redirects.ts';
import { joinReplicas } from './replicas.ts';
import { RetiredAssets } from './retired-assets.ts';
import { type RunKind, Runner } from './runner.ts';
import { ServedFolder } from './served-folder.ts';
import { staticFiles } from './static-files.ts';

/** Starts `chisel serve`, and gives the function that stops the server. */
export async function serve(settings: Settings, log: Log): Promise<() => Promise<void>> {
	const { dataDir, redisUrl, wordpressUrl } = settings;
	const unlock = lockDataFolder(dataDir);
	const stopping = new AbortController();
	const { signal } = stopping;

	const ledger = new Ledger(dataDir);
	const retired = new RetiredAssets(dataDir);
	const folder = new ServedFolder(dataDir, ledger, retired, log);
	const bundles = new Bundles(settings, log, signal);
	const publisher = new Publisher(folder, ledger, signal);
	const runner = new Runner({ bundles, publisher, ledger, log, signal });

	await ledger.load();

	const replicas = redisUrl
		? await joinReplicas({ redisUrl, wordpressUrl }, (kind) => runner.request(kind), log)
		: undefined;

	function runEverywhere(kind: RunKind): void {
		runner.request(kind);
		replicas?.tell(kind);
	}

	function health(): Health {
		const { busy, lastRun = null } = runner;
		const status = lastRun?.ok === false ? 'failing' : 'ok';

		return {
			status: folder.hasSite ? status : 'starting',
			busy,
			cursor: ledger.published?.cursor ?? null,
			lastRun,
		};
	}

	const sitePath = new URL(settings.siteUrl ?? 'http://localhost').pathname.replace(/\/$/, '');
	const routers = [
		api(settings, runEverywhere, health),
		previews(runner, settings, log),
		queryRedirects(runner),
		staticFiles(folder, retired, ledger),
	];
	const server = await listen(
		httpApp(routers, () => ledger.published?.base ?? sitePath, log),
		settings,
	);
	const schedules = [
		new Cron(settings.schedule, () => runner.request('refresh')),
		new Cron('* * * * *', { catch: (error) => log.warn(messageOf(error)) }, () => retired.purge()),
	];

	log.info(`Serving ${folder.path} at ${addressOf(server)}`);

	if (!settings.secret) {
		log.warn(
			'CHISEL_SECRET is not set, so webhooks are refused and only the schedule updates the site.',
		);
	}

	runner.request('sync');

	return async () => {
		stopping.abort();
		schedules.forEach((schedule) => schedule.stop());
		replicas?.close();
		await Promise.all([once(server.close(), 'close'), runner.stop()]);
		await bundles.close();
		ledger.close();
		unlock();
	};
}

async function listen(app: Express, { host, port }: Settings): Promise<Server> {
	const server = app.listen(port, host);

	try {
		await once(server, 'listening');
	} catch (cause) {
		const taken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
		const why = taken ? 'the port is taken' : messageOf(cause);

		throw new Error(`Cannot listen on ${host}:${port}: ${why}. Set HOST or PORT.`, { cause });
	}

	return server;
}

function addressOf(server: Server): string {
	const { address, family, port } = server.address() as AddressInfo;

	return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}

import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Cron } from 'croner';
import { type Express, Router } from 'express';
import { shared } from '../astro/bridge.ts';
import { type Log, messageOf } from '../log.ts';
import { lockDataFolder } from '../publish/lock.ts';
import { servedPath } from '../publish/paths.ts';
import { findProjectPackages } from '../publish/project-packages.ts';
import { RetiredAssets } from '../publish/retired-assets.ts';
import { readEnvFiles } from '../settings/env-file.ts';
import type { Settings } from '../settings/settings.ts';
import { api, type Health } from './api.ts';
import { AstroHost } from './astro-host.ts';
import { httpApp } from './http.ts';
import { previewRoutes } from './preview-routes.ts';
import { PublishingThread } from './publishing-thread.ts';
import { ServedSite } from './served-site.ts';
import { staticFiles } from './static-files.ts';

/** Starts `chisel serve`, and gives the function that stops the server. */
export async function serve(settings: Settings, log: Log): Promise<() => Promise<void>> {
	const unlock = lockDataFolder(settings.dataDir, log);
	const folder = servedPath(settings.dataDir);
	const retired = new RetiredAssets(settings.dataDir);
	const sitePath = new URL(settings.siteUrl ?? 'http://localhost').pathname.replace(/\/$/, '');
	const site = new ServedSite(folder, sitePath);
	const publishing = new PublishingThread(settings, site, log);

	const host = new AstroHost(settings.dataDir, site, log);

	prepareForProjectCode(settings, publishing, log);
	await publishing.start();

	function health(): Health {
		const { hasSite, ...state } = publishing.state;
		const status = state.lastRun?.ok === false ? 'failing' : 'ok';

		return { status: hasSite ? status : 'starting', ...state };
	}

	const routers = [
		api(settings, (kind, cursor) => publishing.run(kind, { cursor, everywhere: true }), health),
		previewRoutes(publishing, host),
		Router().use(host.handle),
		staticFiles(folder, retired, site, () => publishing.state.hasSite),
	];
	const server = await listen(
		httpApp(routers, () => site.base, log),
		settings,
	);
	const schedules = [
		new Cron(settings.schedule, () => publishing.run('refresh')),
		new Cron('* * * * *', { catch: (error) => log.warn(messageOf(error)) }, () => retired.purge()),
	];

	log.info(`Serving ${folder} at ${addressOf(server)}`);

	if (!settings.secret) {
		log.warn(
			'CHISEL_SECRET is not set, so webhooks are refused and only the schedule updates the site.',
		);
	}

	publishing.run('retry');

	return async () => {
		schedules.forEach((schedule) => schedule.stop());
		await Promise.all([once(server.close(), 'close'), publishing.stop()]);
		unlock();
	};
}

/** Gives the project's code what it has under `astro dev`: its variables, its packages and the site's content. */
function prepareForProjectCode(settings: Settings, publishing: PublishingThread, log: Log): void {
	for (const [name, value] of Object.entries(readEnvFiles(settings.root))) {
		process.env[name] ??= value;
	}

	findProjectPackages(settings);
	shared.ask = (question) => publishing.ask(question);

	// An error that an endpoint leaves behind, as in a promise that nobody awaits, must not end the server.
	process.on('uncaughtException', (error) => log.warn(error.stack ?? messageOf(error)));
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

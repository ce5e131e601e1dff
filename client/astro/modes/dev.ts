import type { IncomingMessage } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { HookParameters } from 'astro';
import { DevContent } from '../../engine/dev-content.ts';
import { Pipeline } from '../../engine/pipeline.ts';
import { refresh } from '../../engine/sources.ts';
import { messageOf } from '../../log.ts';
import { isProjectRoute } from '../routing.ts';
import { scanSource, SOURCE_FILE } from '../source-scan.ts';
import type { Mode, Setup } from './mode.ts';

type Server = HookParameters<'astro:server:setup'>['server'];

/** Runs Chisel under `astro dev`, which follows WordPress, or asks at most once in `CHISEL_CACHE_TTL`. */
export function devMode({ settings, project, config, routes, scan, sources, log }: Setup): Mode {
	const pipeline = new Pipeline(settings, project, log);
	const content = new DevContent((maxAge) => pipeline.load({ maxAge }), settings.devCacheTtl, log);
	const ownPages = new Set<string>();
	const stopping = new AbortController();

	async function stop(): Promise<void> {
		if (!stopping.signal.aborted) {
			stopping.abort();
			await content.idle();
			await pipeline.close();
		}
	}

	/** The home page of a folder keeps its slash on every host, but Astro's server would refuse it. */
	function acceptSlashAtHome({ httpServer }: Server): void {
		const home = `${project.base}/`;

		if (project.base && project.trailingSlash === 'never') {
			httpServer?.prependListener('request', (request: IncomingMessage) => {
				if (request.url?.split('?')[0] === home) {
					request.url = project.base + request.url.slice(home.length);
				}
			});
		}
	}

	/** Restarts when the code swaps other blocks, because every item is prepared for those. */
	function watchBlocks(server: Server): void {
		const folder = fileURLToPath(config.srcDir);

		server.watcher.on('all', (_event, file) => {
			const isSource = file.startsWith(folder) && SOURCE_FILE.test(file);

			if (isSource && scanSource(config.srcDir).blocks.join() !== scan.blocks.join()) {
				void server.restart();
			}
		});
	}

	return {
		plannedSite: () => content.current(),
		listOwnPage: (path) => pipeline.listOwnPages(ownPages.add(path)),
		hooks: {
			'astro:server:setup': async ({ server, refreshContent }) => {
				const { devMiddleware } = await import('../dev-middleware.ts');

				const own = {
					publicFolder: fileURLToPath(config.publicDir),
					isOwn: (path: string): boolean =>
						/^\/[@_]|^\/(?:src|node_modules)\//.test(path) ||
						routes.filter(isProjectRoute).some(({ patternRegex }) => patternRegex.test(path)),
				};

				server.middlewares.use(devMiddleware(content, project, own, settings, log));
				watchBlocks(server);
				acceptSlashAtHome(server);

				// A restart of the server runs no hook for the old one.
				server.httpServer?.once('close', () => void stop());

				content.onChange = async () => {
					await refreshContent?.({ loaders: ['chisel'] });

					// This makes Astro forget what each `getStaticPaths()` gave.
					for (const name of ['ssr', 'prerender']) {
						server.environments[name]?.hot.send('astro:content-changed', {});
					}

					server.ws.send({ type: 'full-reload' });
				};

				// No page waits for a source. The browser reloads when they are there.
				void refresh(sources, settings, log)
					.then((prepared) => (prepared && !stopping.signal.aborted ? content.reload() : undefined))
					.catch((error: unknown) => log.warn(messageOf(error)));

				if (settings.devCacheTtl === 0) {
					void content.follow(stopping.signal);
				}
			},
			'astro:server:done': stop,
		},
	};
}

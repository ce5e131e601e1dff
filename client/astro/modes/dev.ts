import { fileURLToPath } from 'node:url';
import { DevContent } from '../../engine/dev-content.ts';
import { Pipeline } from '../../engine/pipeline.ts';
import type { Mode, Setup } from './mode.ts';

/** Runs Chisel under `astro dev`, asking WordPress at most once in `CHISEL_CACHE_TTL`. */
export function devMode({ settings, project, config, projectRoutes, log }: Setup): Mode {
	const pipeline = new Pipeline(settings, project, log);
	const content = new DevContent((maxAge) => pipeline.load({ maxAge }), settings.cacheTtl, log);

	return {
		plannedSite: () => content.current(),
		hooks: {
			'astro:server:setup': async ({ server, refreshContent }) => {
				const { devMiddleware } = await import('../dev-middleware.ts');

				const own = {
					publicFolder: fileURLToPath(config.publicDir),
					isOwn: (path: string): boolean =>
						/^\/[@_]|^\/(?:src|node_modules)\//.test(path) ||
						projectRoutes.some(({ patternRegex }) => patternRegex.test(path)),
				};

				server.middlewares.use(devMiddleware(content, project, own, settings, log));

				content.onChange = async () => {
					await refreshContent?.({ loaders: ['chisel'] });
					server.ws.send({ type: 'full-reload' });
				};
			},
			'astro:server:done': () => pipeline.close(),
		},
	};
}

import { fileURLToPath } from 'node:url';
import { DevContent } from '../../engine/dev-content.ts';
import { Pipeline } from '../../engine/pipeline.ts';
import type { Mode, Setup } from './mode.ts';

/** Runs Chisel under `astro dev`, asking WordPress at most once in `CHISEL_CACHE_TTL`. */
export function devMode({ settings, project, config, log }: Setup): Mode {
	const pipeline = new Pipeline(settings, project, log);
	const content = new DevContent((maxAge) => pipeline.load({ maxAge }), settings.cacheTtl, log);

	return {
		plannedSite: () => content.current(),
		hooks: {
			'astro:server:setup': async ({ server, refreshContent }) => {
				const { devMiddleware } = await import('../dev-middleware.ts');

				server.middlewares.use(
					devMiddleware(content, project, fileURLToPath(config.publicDir), settings, log),
				);

				content.onChange = async () => {
					await refreshContent?.({ loaders: ['chisel'] });
					server.ws.send({ type: 'full-reload' });
				};
			},
			'astro:server:done': () => pipeline.close(),
		},
	};
}

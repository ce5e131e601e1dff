import { resolve, sep } from 'node:path';
import type { HookParameters } from 'astro';
import type { PreviewData } from '../engine/preview.ts';
import { COMPILE_VARIABLE } from '../settings/compile-variable.ts';
import type { Settings } from '../settings/settings.ts';
import { adapter } from './adapter.ts';
import { buildFormat } from './astro-paths.ts';
import { routesFor, virtualModules } from './routing.ts';

/** How many pages Astro renders at once, so that one is written while the next is rendered. */
const BUILD_CONCURRENCY = 8;

/** Makes all of Chisel's changes to a project's Astro config. */
export function configure(
	{ command, config, updateConfig, injectRoute }: HookParameters<'astro:config:setup'>,
	{ siteUrl, dataDir }: Settings,
	view: string | undefined,
	previewData: () => Promise<PreviewData>,
): void {
	const compiling = process.env[COMPILE_VARIABLE] !== undefined;
	const onDemand = compiling || (command === 'dev' && view !== undefined);

	if (compiling && config.adapter) {
		throw new Error(
			`chisel serve is a server of its own, and cannot run with ${config.adapter.name}. ` +
				"Remove the adapter from Astro's config, or start the adapter's server instead.",
		);
	}

	if (siteUrl) {
		const { origin, pathname } = new URL(siteUrl);

		updateConfig({
			site: config.site ?? origin,
			base: config.base === '/' ? pathname : config.base,
		});
	}

	if (view !== undefined) {
		routesFor(config, onDemand).forEach(injectRoute);
		updateConfig({
			build: {
				format: buildFormat(config.trailingSlash),
				concurrency: Math.max(config.build.concurrency, BUILD_CONCURRENCY),
			},
			vite: { plugins: [virtualModules(config, view, previewData)] },
		});
	}

	if (onDemand && !config.adapter) {
		const chiselAdapter = adapter();

		updateConfig({ adapter: chiselAdapter, integrations: [chiselAdapter] });
	}

	if (compiling) {
		// Bundle every import, because the data folder may be far from any node_modules.
		updateConfig({ vite: { environments: { ssr: { resolve: { noExternal: true } } } } });
	}

	// Keep Vite's watcher out of the data folder. A glob would misread backslashes and brackets in
	// the folder's path, so this is a function.
	const isData = (file: string): boolean => (resolve(file) + sep).startsWith(dataDir + sep);

	updateConfig({ vite: { server: { watch: { ignored: [isData] } } } });
}
